<?php
/**
 * The link "Edit in place" on a published page, for those who may edit it.
 *
 * @package macrobridge
 */

declare( strict_types = 1 );

namespace Macrobridge;

use WP_Admin_Bar;

defined( 'ABSPATH' ) || exit;

const IN_PLACE_LINK = '#macrobridge-edit';

add_action( 'template_redirect', __NAMESPACE__ . '\offer_in_place' );

/** Others get the page as it was. */
function offer_in_place(): void {
	if ( ! is_singular() || ! may_edit( get_queried_object_id() ) ) {
		return;
	}
	add_filter( 'the_content', __NAMESPACE__ . '\mark_content', PHP_INT_MAX );
	if ( ! is_preview() ) {
		add_action( 'admin_bar_menu', __NAMESPACE__ . '\add_to_admin_bar', 81 );
		add_action( 'wp_footer', static fn () => print_script( 'page', get_queried_object(), array() ) );
	}
}

/** Comments tell the editor where the theme has put the text. Unlike a wrapper, they change no selector's match. */
function mark_content( ?string $content ): ?string {
	if ( get_the_ID() !== get_queried_object_id() || doing_filter( 'get_the_excerpt' ) || doing_action( 'wp_head' ) ) {
		return $content;
	}
	$link = sprintf( '<p><a href="%s">%s</a></p>', esc_attr( IN_PLACE_LINK ), esc_html__( 'Edit in place', 'macrobridge' ) );
	return '<!--macrobridge-->' . $content . ( is_admin_bar_showing() || is_preview() ? '' : $link ) . '<!--/macrobridge-->';
}

/** Beside WordPress's own link to the post screen. */
function add_to_admin_bar( WP_Admin_Bar $bar ): void {
	$bar->add_node( array( 'id' => 'macrobridge', 'title' => esc_html__( 'Edit in place', 'macrobridge' ), 'href' => IN_PLACE_LINK ) );
}
