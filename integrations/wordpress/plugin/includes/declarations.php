<?php
/**
 * Lists the site's shortcodes and the blocks that it renders, with the fields of their forms.
 *
 * @package macrobridge
 */

declare( strict_types = 1 );

namespace Macrobridge;

use WP_Block_Type;
use WP_Block_Type_Registry;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/** The editor has these itself, with the same markup and a caption that is typed in place. */
const CAPTIONS = array( 'caption', 'wp_caption' );

/** What is known of WordPress's own shortcodes. */
function core_shortcodes(): array {
	$address = array( 'body' => 'text', 'bodyLabel' => __( 'Address', 'macrobridge' ) );
	$images  = array( 'type' => 'assets', 'assetType' => 'image', 'label' => __( 'Images', 'macrobridge' ) );
	$gallery = array( 'ids' => $images, 'columns' => array( 'type' => 'number' ), 'size' => array( 'type' => 'text' ) );
	return array(
		'embed'   => $address,
		'gallery' => array( 'body' => 'none', 'args' => $gallery ),
	);
}

/** Reads a declaration that was made for the Shortcake plugin. */
function from_shortcake( array $declared ): array {
	$types = array( 'number' => 'number', 'range' => 'number', 'checkbox' => 'boolean', 'url' => 'url' );
	$args  = array();
	foreach ( $declared['attrs'] ?? array() as $attribute ) {
		$field = array(
			'type'  => $types[ $attribute['type'] ?? '' ] ?? 'text',
			'label' => wp_strip_all_tags( (string) ( $attribute['label'] ?? $attribute['attr'] ) ),
		);
		$given = $attribute['options'] ?? array();
		if ( $given && ! isset( $given[0]['options'] ) ) {
			$labels = is_array( reset( $given ) ) ? array_column( $given, 'label', 'value' ) : $given;
			unset( $labels[''] );
			$field = array( 'type' => 'choice', 'options' => (object) $labels ) + $field;
		}
		$args[ $attribute['attr'] ] = $field;
	}
	return array( 'label' => $declared['label'] ?? null, 'args' => $args ? $args : null );
}

/** Every registered shortcode, by its name. */
function shortcode_declarations(): array {
	global $shortcode_tags;
	$known = core_shortcodes();
	if ( class_exists( 'Shortcode_UI' ) ) {
		$known = array_map( __NAMESPACE__ . '\from_shortcake', \Shortcode_UI::get_instance()->get_shortcodes() ) + $known;
	}
	$declarations = array();
	foreach ( array_diff( array_keys( $shortcode_tags ), CAPTIONS ) as $name ) {
		$declarations[ $name ] = $known[ $name ] ?? array();
	}
	return $declarations;
}

/** A form field for a block's attribute. Lists and objects have none, and stay as they are written. */
function block_field( array $attribute ): ?array {
	$types   = array( 'string' => 'text', 'number' => 'number', 'integer' => 'number', 'boolean' => 'boolean' );
	$type    = is_string( $attribute['type'] ?? null ) ? $types[ $attribute['type'] ] ?? null : null;
	$options = array_values( array_filter( $attribute['enum'] ?? array() ) );
	if ( ! $type ) {
		return null;
	}
	$field   = 'text' === $type && $options ? array( 'type' => 'choice', 'options' => $options ) : array( 'type' => $type );
	$default = $attribute['default'] ?? '';
	$is_type = array( 'text' => 'is_string', 'number' => 'is_int', 'boolean' => 'is_bool' )[ $type ];
	$fits    = '' !== $default && $is_type( $default ) && ( ! $options || in_array( $default, $options, true ) );
	return $fits ? $field + array( 'default' => $default ) : $field;
}

/** Whether a block's content is in the post, as markup that the editor can type in. */
function has_saved_content( WP_Block_Type $type ): bool {
	return ! $type->is_dynamic() || array_column( (array) $type->attributes, 'source' );
}

/** The names of the blocks that hold paragraphs, at any depth. */
function blocks_around_text( array $blocks, array $around = array() ): array {
	$names = array();
	foreach ( $blocks as $block ) {
		$inner = blocks_around_text( $block['innerBlocks'], array_merge( $around, array( $block['blockName'] ) ) );
		$names = array_merge( $names, 'core/paragraph' === $block['blockName'] ? $around : array(), $inner );
	}
	return array_unique( $names );
}

/** The blocks that the server renders whole, by name. A wrapper around the post's own text is left to be typed in. */
function block_declarations( WP_Post $post ): array {
	$wrappers     = array_diff( blocks_around_text( parse_blocks( $post->post_content ) ), array( 'core/query' ) );
	$declarations = array();
	foreach ( WP_Block_Type_Registry::get_instance()->get_all_registered() as $name => $type ) {
		if ( ! has_saved_content( $type ) && 'core/shortcode' !== $name && ! in_array( $name, $wrappers, true ) ) {
			$declarations[ $name ] = array(
				'dialect' => 'wp-block',
				'label'   => $type->title ? $type->title : $name,
				'offered' => $type->title && ! $type->parent && ! $type->ancestor && false !== ( $type->supports['inserter'] ?? true ),
				'display' => 'block',
				'body'    => 'none',
				'args'    => array_filter( array_map( __NAMESPACE__ . '\block_field', (array) $type->attributes ) ),
			);
		}
	}
	return $declarations;
}

/** The answer to the protocol's `list`. */
function macro_list( WP_Post $post ): array {
	/**
	 * Filters the declarations of shortcodes and blocks, from which the editor makes their forms.
	 *
	 * @param array<string, array> $declarations By name, such as `map` or `core/search`.
	 * @param WP_Post              $post         The post that is being edited.
	 */
	$declarations = apply_filters( 'macrobridge_macros', shortcode_declarations() + block_declarations( $post ), $post );
	$address      = array( 'type' => 'url', 'label' => __( 'Address', 'macrobridge' ), 'required' => true );
	$embed        = array( 'name' => 'url', 'dialect' => 'oembed', 'label' => __( 'Embed', 'macrobridge' ) );
	$macros       = array( $embed + array( 'display' => 'block', 'offered' => false, 'args' => array( 'url' => $address ) ) );
	foreach ( $declarations as $name => $declaration ) {
		$macros[] = array( 'name' => (string) $name ) + $declaration;
	}
	return array( 'version' => PROTOCOL_VERSION, 'batch' => MOST_MACROS, 'macros' => $macros );
}
