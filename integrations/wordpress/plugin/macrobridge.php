<?php
/**
 * Plugin Name:       macrobridge
 * Description:       Edit posts as they are published. Click a shortcode or a block to change it, and save only what you edited.
 * Version:           0.1.0
 * Requires at least: 6.1
 * Requires PHP:      7.4
 * License:           MIT
 * Text Domain:       macrobridge
 *
 * @package macrobridge
 */

declare( strict_types = 1 );

namespace Macrobridge;

defined( 'ABSPATH' ) || exit;

const PLUGIN_FILE = __FILE__;

require __DIR__ . '/includes/declarations.php';
require __DIR__ . '/includes/render.php';
require __DIR__ . '/includes/routes.php';
require __DIR__ . '/includes/script.php';
require __DIR__ . '/includes/settings.php';
require __DIR__ . '/includes/post-screen.php';
require __DIR__ . '/includes/in-place.php';
