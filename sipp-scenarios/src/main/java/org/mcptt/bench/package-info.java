/** The benchmark. It treats the server as a black box, and uses only its launcher, its sockets and its metrics. */
@NullMarked
package org.mcptt.bench;

import org.jspecify.annotations.NullMarked;
