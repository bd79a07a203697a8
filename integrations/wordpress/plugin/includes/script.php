<?php
/**
 * Starts the editor on a page.
 *
 * @package macrobridge
 */

declare( strict_types = 1 );

namespace Macrobridge;

use WP_Post;

defined( 'ABSPATH' ) || exit;

/** Prints the script that imports one of the plugin's modules, and gives it its settings. */
function print_script( string $module, WP_Post $post, array $more ): void {
	$settings = $more + array(
		'route'          => rest_url( 'macrobridge/v1/posts/' . $post->ID ),
		'mediaRoute'     => current_user_can( 'upload_files' ) ? rest_url( 'wp/v2/media' ) : null,
		'maxUploadBytes' => wp_max_upload_size(),
		'nonce'          => wp_create_nonce( 'wp_rest' ),
		'post'           => $post->ID,
		'words'          => array(
			'save'     => __( 'Save', 'macrobridge' ),
			'cancel'   => __( 'Cancel', 'macrobridge' ),
			'discard'  => __( 'Discard your changes?', 'macrobridge' ),
			'notShown' => __( 'The visual editor could not open:', 'macrobridge' ),
		),
	);
	$file     = "assets/$module.js";
	$url      = add_query_arg( 'ver', (string) filemtime( plugin_dir_path( PLUGIN_FILE ) . $file ), plugins_url( $file, PLUGIN_FILE ) );
	$as_json  = static fn ( $value ): string => (string) wp_json_encode( $value, JSON_HEX_TAG | JSON_HEX_AMP );
	wp_print_inline_script_tag( sprintf( 'import(%s).then(({ start }) => start(%s));', $as_json( $url ), $as_json( $settings ) ) );
}
