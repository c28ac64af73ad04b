/** Serves the admin API, the metrics and the web console over HTTP. */
@NullMarked
package org.mcptt.server.admin.http;

import org.jspecify.annotations.NullMarked;
