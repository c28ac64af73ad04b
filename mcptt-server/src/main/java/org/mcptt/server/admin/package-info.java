/** What an operator can ask a running server. */
@NullMarked
package org.mcptt.server.admin;

import org.jspecify.annotations.NullMarked;
