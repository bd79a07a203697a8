<?php

add_filter(
	'macrobridge_macros',
	function ( array $macros ): array {
		$macros['tide'] = array(
			'label' => 'Tide',
			'body'  => 'none',
			'args'  => array( 'height' => array( 'type' => 'number', 'label' => 'Height in metres' ) ),
		);
		return $macros;
	}
);
