<?php
/**
 * Renders single macros as WordPress does on the published page.
 *
 * @package macrobridge
 */

declare( strict_types = 1 );

namespace Macrobridge;

use Throwable;
use WP_Post;

defined( 'ABSPATH' ) || exit;

/** For this many seconds the editor uses an output again, rather than asking after each edit. */
const REUSE_SECONDS = 60;

/** Runs WordPress's own parser for a dialect. */
function expand( string $dialect, string $source ): string {
	global $wp_embed;
	if ( 'wp-block' === $dialect ) {
		return do_shortcode( do_blocks( $source ) );
	}
	if ( 'oembed' === $dialect ) {
		$embedded = do_shortcode( $wp_embed->autoembed( $source ) );
		return '<' === $source[0] ? $embedded : wpautop( $embedded );
	}
	return do_shortcode( $wp_embed->run_shortcode( $source ) );
}

/** Renders one macro of a batch. What it prints, warns of or throws does not reach the others. */
function render_macro( array $macro, WP_Post $post ): array {
	// Saving would do this to the text, so a preview must not show more.
	$source = current_user_can( 'unfiltered_html' ) ? $macro['source'] : wp_kses_post( $macro['source'] );
	$level  = ob_get_level();
	$output = '';

	$GLOBALS['post'] = $post;
	setup_postdata( $post );
	set_error_handler( '__return_true' );
	ob_start();
	try {
		$output = expand( $macro['dialect'] ?? 'shortcode', $source );
	} catch ( Throwable $error ) {
		$output = null;
		// The message may name files and queries, so it goes to the log alone.
		error_log( 'macrobridge: ' . $error );
	}
	$printed = '';
	while ( ob_get_level() > $level && false !== ( $buffered = ob_get_clean() ) ) {
		$printed = $buffered . $printed;
	}
	restore_error_handler();

	return null === $output
		? array( 'error' => __( 'This could not be shown, because its plugin failed.', 'macrobridge' ) )
		: array( 'html' => $printed . $output, 'maxAge' => REUSE_SECONDS );
}
