<?php
/**
 * Removes the plugin's one setting. It stores nothing in posts.
 *
 * @package macrobridge
 */

declare( strict_types = 1 );

defined( 'WP_UNINSTALL_PLUGIN' ) || exit;

delete_option( 'macrobridge_post_types' );
