<?php
/**
 * The choice of post types, under Settings, Writing.
 *
 * @package macrobridge
 */

declare( strict_types = 1 );

namespace Macrobridge;

defined( 'ABSPATH' ) || exit;

const OPTION = 'macrobridge_post_types';

add_action( 'admin_init', __NAMESPACE__ . '\register_settings' );

/** The post types that always open in this editor. */
function chosen_post_types(): array {
	return (array) get_option( OPTION, array() );
}

/** The labels of the post types that have a text, by name. */
function editable_post_types(): array {
	$labels = wp_list_pluck( get_post_types( array( 'show_ui' => true ), 'objects' ), 'label', 'name' );
	return array_filter( $labels, static fn ( string $name ): bool => post_type_supports( $name, 'editor' ), ARRAY_FILTER_USE_KEY );
}

/** Adds the setting to WordPress's own page, which checks the nonce and the user's rights. */
function register_settings(): void {
	$keep_known = static fn ( $names ): array => array_values( array_intersect( (array) $names, array_keys( editable_post_types() ) ) );
	register_setting( 'writing', OPTION, array( 'type' => 'array', 'sanitize_callback' => $keep_known ) );
	add_settings_field( OPTION, __( 'Always edit with macrobridge', 'macrobridge' ), __NAMESPACE__ . '\print_choices', 'writing' );
}

/** A checkbox for each post type. */
function print_choices(): void {
	foreach ( editable_post_types() as $name => $label ) {
		printf(
			'<label><input type="checkbox" name="%s[]" value="%s"%s> %s</label><br>',
			esc_attr( OPTION ),
			esc_attr( $name ),
			checked( in_array( $name, chosen_post_types(), true ), true, false ),
			esc_html( $label )
		);
	}
}
