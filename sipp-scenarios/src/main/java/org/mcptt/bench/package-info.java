/** The benchmark. It knows the server only from outside: by its launcher, its sockets and its metrics. */
@NullMarked
package org.mcptt.bench;

import org.jspecify.annotations.NullMarked;
