<?php
// Gives what WordPress publishes for each text of a JSON list on standard input, with no database and no network.
// Usage: php the-content.php WORDPRESS_FOLDER

define('ABSPATH', rtrim($argv[1], '/') . '/');
define('WP_CONTENT_DIR', __DIR__ . '/no-database');
define('WP_INSTALLING', true);
define('WP_HTTP_BLOCK_EXTERNAL', true);
define('DISABLE_WP_CRON', true);
$_SERVER += ['HTTP_HOST' => 'localhost', 'SERVER_NAME' => 'localhost', 'REQUEST_URI' => '/'];
$table_prefix = 'wp_';
ini_set('display_errors', 'stderr');

require ABSPATH . 'wp-includes/plugin.php';

foreach (['home' => 'http://localhost', 'siteurl' => 'http://localhost', 'blog_charset' => 'UTF-8'] as $name => $value) {
    add_filter("pre_option_$name", fn () => $value);
}
add_filter('pre_http_request', fn () => new WP_Error('offline'));

require ABSPATH . 'wp-settings.php';

// These need a site's data. They leave their comments, as they do here until a host binds a macro to them.
add_filter('pre_render_block', function ($html, $block) {
    $type = WP_Block_Type_Registry::get_instance()->get_registered($block['blockName']);
    $isLoop = in_array($block['blockName'], ['core/query', 'core/comments', 'core/comments-query-loop', 'core/navigation']);
    return $isLoop || (trim($block['innerHTML']) === '' && $type?->is_dynamic()) ? serialize_block($block) : $html;
}, 10, 2);
// It would store each embed's failure as a post.
add_filter('wp_insert_post_empty_content', '__return_true');
// As under a theme that has a theme.json.
add_theme_support('html5', ['caption']);
remove_filter('render_block_core/group', 'wp_restore_group_inner_container');
remove_filter('render_block_core/image', 'wp_restore_image_outer_container');
remove_shortcode('gallery');
remove_shortcode('playlist');

$texts = json_decode(stream_get_contents(STDIN));
echo json_encode(['version' => $wp_version, 'pages' => array_map(fn ($text) => apply_filters('the_content', $text), $texts)]);
