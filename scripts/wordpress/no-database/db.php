<?php
// WordPress uses this in the place of a connection. Every query finds nothing.
$wpdb = new class extends wpdb {
    public function __construct() {}
    public function query($query) { $this->last_query = $query; $this->last_result = []; return 0; }
    public function _real_escape($text) { return addslashes((string) $text); }
    public function db_version() { return '10.0'; }
};
