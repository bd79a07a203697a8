<?php
/**
 * The REST routes. WordPress knows the user only from a request that has its nonce.
 *
 * @package macrobridge
 */

declare( strict_types = 1 );

namespace Macrobridge;

use WP_Error;
use WP_REST_Request;

defined( 'ABSPATH' ) || exit;

const PROTOCOL_VERSION = 1;
const MOST_MACROS      = 50;
const MOST_BYTES       = 1000000;

add_action( 'rest_api_init', __NAMESPACE__ . '\register_routes' );

/** Each route is about one post, and needs the right to edit it. */
function register_routes(): void {
	$text   = array( 'type' => 'string', 'required' => true );
	$macro  = array( 'source' => $text + array( 'minLength' => 1 ), 'dialect' => array( 'type' => 'string' ) );
	$routes = array(
		'macros' => array(
			'version' => array( 'type' => 'integer', 'enum' => array( PROTOCOL_VERSION ), 'required' => true ),
			'action'  => $text + array( 'enum' => array( 'list', 'render' ) ),
			'macros'  => array(
				'type'    => 'array',
				'default' => array(),
				'items'   => array( 'type' => 'object', 'properties' => $macro ),
			),
		),
		'lock'   => array(),
		'save'   => array( 'source' => $text, 'opened' => $text ),
	);
	foreach ( $routes as $name => $args ) {
		$route = array(
			'methods'             => 'POST',
			'callback'            => __NAMESPACE__ . '\answer_' . $name,
			'permission_callback' => static fn ( WP_REST_Request $request ): bool => may_edit( post_id_of( $request ) ),
			'args'                => $args,
		);
		register_rest_route( 'macrobridge/v1', '/posts/(?P<id>\d+)/' . $name, $route );
	}
}

/** From the address alone: a member of the body would otherwise take its place. */
function post_id_of( WP_REST_Request $request ): int {
	return (int) $request->get_url_params()['id'];
}

/** Whether the user may edit the text of a post. */
function may_edit( int $id ): bool {
	$post = $id ? get_post( $id ) : null;
	return $post && 'trash' !== $post->post_status && post_type_supports( $post->post_type, 'editor' )
		&& current_user_can( 'edit_post', $id );
}

/**
 * Lists the macros, or renders a batch of them.
 *
 * @return array|WP_Error
 */
function answer_macros( WP_REST_Request $request ) {
	$post = get_post( post_id_of( $request ) );
	if ( 'list' === $request['action'] ) {
		return macro_list( $post );
	}
	if ( count( $request['macros'] ) > MOST_MACROS || strlen( $request->get_body() ) > MOST_BYTES ) {
		/* translators: 1: a number of macros, 2: a number of bytes. */
		$message = sprintf( __( 'A batch may hold %1$d macros and %2$d bytes.', 'macrobridge' ), MOST_MACROS, MOST_BYTES );
		return new WP_Error( 'macrobridge_too_large', $message, array( 'status' => 413 ) );
	}
	$results = array_map( static fn ( array $macro ): array => render_macro( $macro, $post ), $request['macros'] );
	return array( 'version' => PROTOCOL_VERSION, 'results' => $results );
}

/**
 * Takes or renews the post's lock, and gives its text.
 *
 * @return array|WP_Error
 */
function answer_lock( WP_REST_Request $request ) {
	require_once ABSPATH . 'wp-admin/includes/post.php';
	$id     = post_id_of( $request );
	$holder = wp_check_post_lock( $id );
	if ( $holder ) {
		/* translators: %s: a user's name. */
		$message = sprintf( __( '%s is editing this post.', 'macrobridge' ), get_userdata( $holder )->display_name );
		return new WP_Error( 'macrobridge_locked', $message, array( 'status' => 409 ) );
	}
	wp_set_post_lock( $id );
	$source = get_post( $id )->post_content;
	return array( 'source' => $source, 'opened' => md5( $source ) );
}

/**
 * Saves a text that was edited in place, unless the post has changed since it was opened.
 *
 * @return array|WP_Error
 */
function answer_save( WP_REST_Request $request ) {
	$current = answer_lock( $request );
	if ( is_wp_error( $current ) ) {
		return $current;
	}
	if ( $current['opened'] !== $request['opened'] ) {
		$message = __( 'The post was changed after you opened it. Copy your changes, and reload the page.', 'macrobridge' );
		return new WP_Error( 'macrobridge_changed', $message, array( 'status' => 409 ) );
	}
	$saved = wp_update_post( array( 'ID' => post_id_of( $request ), 'post_content' => wp_slash( $request['source'] ) ), true );
	return is_wp_error( $saved ) ? $saved : array( 'id' => $saved );
}
