<?xml version="1.0"?>
<ruleset name="macrobridge">
	<description>WordPress's layout of code, as far as PHP_CodeSniffer's own rules check it.</description>
	<file>.</file>
	<file>../../scripts/wordpress</file>
	<exclude-pattern>*/node_modules/*</exclude-pattern>
	<arg name="extensions" value="php"/>
	<arg name="tab-width" value="4"/>
	<rule ref="Generic.PHP.Syntax"/>
	<rule ref="Generic.PHP.DeprecatedFunctions"/>
	<rule ref="Generic.PHP.NoSilencedErrors"/>
	<rule ref="Generic.PHP.LowerCaseConstant"/>
	<rule ref="Generic.PHP.LowerCaseKeyword"/>
	<rule ref="Generic.Files.LineEndings"/>
	<rule ref="Generic.ControlStructures.InlineControlStructure"/>
	<rule ref="Generic.CodeAnalysis.UnusedFunctionParameter"/>
	<rule ref="Squiz.PHP.Eval"/>
	<rule ref="Squiz.WhiteSpace.SuperfluousWhitespace"/>
	<rule ref="Generic.PHP.RequireStrictTypes"><include-pattern>*/plugin/*</include-pattern></rule>
	<rule ref="Generic.WhiteSpace.DisallowSpaceIndent"><include-pattern>*/integrations/*</include-pattern></rule>
	<rule ref="Generic.Arrays.DisallowShortArraySyntax"><include-pattern>*/integrations/*</include-pattern></rule>
	<rule ref="Generic.Functions.OpeningFunctionBraceKernighanRitchie"><include-pattern>*/integrations/*</include-pattern></rule>
</ruleset>
