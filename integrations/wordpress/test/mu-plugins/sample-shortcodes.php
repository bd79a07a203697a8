<?php
/**
 * Plugin Name: Sample shortcodes
 * Description: Shortcodes that exist only in PHP, for trying the editor and for its tests.
 */

add_shortcode( 'tide', fn ( $given ) => sprintf( '<strong class="tide">%s m</strong>', esc_html( $given['height'] ?? '?' ) ) );

add_shortcode(
	'notice',
	fn ( $given, $body ) => sprintf(
		'<div class="harbour-notice"><b>%s</b> <div>%s</div></div>',
		esc_html( $given['title'] ?? 'Notice' ),
		do_shortcode( $body )
	)
);

add_shortcode( 'shout', fn ( ...$given ) => esc_html( strtoupper( $given[1] ) ) );

add_shortcode( 'prints', function (): void {
	echo 'Printed';
} );
add_shortcode( 'warns', fn () => trigger_error( 'A warning', E_USER_WARNING ) ? 'Warned' : '' );
add_shortcode( 'throws', fn () => throw new Exception( 'A secret' ) );
add_shortcode( 'exits', fn () => exit( 'Gone' ) );

add_action(
	'wp_head',
	fn () => print( '<style>.harbour-notice { padding: 20px; background: #fff; border-left: 6px solid #2271b1 }</style>' )
);
