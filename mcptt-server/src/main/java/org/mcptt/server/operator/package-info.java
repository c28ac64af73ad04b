/** What an operator can ask of a running server, and do to it. */
@NullMarked
package org.mcptt.server.operator;

import org.jspecify.annotations.NullMarked;
