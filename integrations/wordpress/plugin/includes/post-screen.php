<?php
/**
 * Puts the editor on WordPress's classic post screen, which goes on saving, previewing and locking the post.
 *
 * @package macrobridge
 */

declare( strict_types = 1 );

namespace Macrobridge;

use WP_Post;

defined( 'ABSPATH' ) || exit;

add_filter( 'post_row_actions', __NAMESPACE__ . '\add_row_action', 10, 2 );
add_filter( 'page_row_actions', __NAMESPACE__ . '\add_row_action', 10, 2 );
add_filter( 'use_block_editor_for_post', __NAMESPACE__ . '\use_block_editor', 101, 2 );
add_action( 'edit_form_top', __NAMESPACE__ . '\prepare_screen' );
add_action( 'load-post.php', __NAMESPACE__ . '\receive_form' );

/** Whether a post opens in this editor. The parameter only chooses a screen, so it needs no nonce. */
function is_chosen( WP_Post $post ): bool {
	$is_asked_for = isset( $_GET['macrobridge'] ) || in_array( $post->post_type, chosen_post_types(), true );
	return $is_asked_for && post_type_supports( $post->post_type, 'editor' );
}

/** Adds the link to a row in the list of posts. */
function add_row_action( array $actions, WP_Post $post ): array {
	if ( may_edit( $post->ID ) ) {
		$url = add_query_arg( 'macrobridge', '1', get_edit_post_link( $post, 'url' ) );

		$actions['macrobridge'] = sprintf( '<a href="%s">%s</a>', esc_url( $url ), esc_html__( 'Edit with macrobridge', 'macrobridge' ) );
	}
	return $actions;
}

/**
 * Leaves other posts to the editor that they had.
 *
 * @param mixed $use_block_editor What WordPress and other plugins have decided.
 */
function use_block_editor( $use_block_editor, WP_Post $post ): bool {
	return $use_block_editor && ! is_chosen( $post );
}

/** WordPress leaves the escaping of the text to its visual editor, where the user has one. */
function escape_text( string $text ): string {
	remove_filter( 'the_editor_content', __FUNCTION__ );
	return user_can_richedit() ? esc_textarea( $text ) : $text;
}

/** Switches off WordPress's own editors for the post's text. */
function plain_textarea( array $settings, string $id ): array {
	if ( 'content' !== $id ) {
		return $settings;
	}
	add_filter( 'the_editor_content', __NAMESPACE__ . '\escape_text' );
	return array( 'tinymce' => false, 'quicktags' => false, 'media_buttons' => false ) + $settings;
}

/** Has the screen make a plain textarea, for the editor to take over. */
function prepare_screen( WP_Post $post ): void {
	if ( ! is_chosen( $post ) ) {
		return;
	}
	add_filter( 'wp_editor_settings', __NAMESPACE__ . '\plain_textarea', 101, 2 );
	wp_dequeue_script( 'editor-expand' );
	echo '<input type="hidden" name="macrobridge" value="1">';
	$settings = array(
		// A textarea forgets line ends, so the text is given again. That of a new post is not stored yet.
		'source'  => 'auto-draft' === $post->post_status ? null : get_post_field( 'post_content', $post->ID, 'raw' ),
		'pageUrl' => get_preview_post_link( $post ),
	);
	add_action( 'admin_print_footer_scripts', static fn () => print_script( 'post-screen', $post, $settings ) );
}

/**
 * Browsers send every line end as CRLF, so the editor also sends its text as JSON. This puts that in the field's
 * place, before WordPress checks the nonce and the user's rights, and filters the text as it always does.
 */
function receive_form(): void {
	if ( ! isset( $_POST['macrobridge'] ) ) {
		return;
	}
	$exact = is_string( $_POST['content_json'] ?? null ) ? json_decode( wp_unslash( $_POST['content_json'] ) ) : null;
	if ( is_string( $exact ) ) {
		$_POST['content'] = wp_slash( $exact );
	}
	add_filter( 'redirect_post_location', static fn ( string $location ): string => add_query_arg( 'macrobridge', '1', $location ) );
}
