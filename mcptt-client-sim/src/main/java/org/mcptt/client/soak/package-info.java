/** A long run of calls and faults against a server, whose resources must stay flat. */
@NullMarked
package org.mcptt.client.soak;

import org.jspecify.annotations.NullMarked;
