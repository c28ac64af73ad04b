/** Implements what an operator can ask of a running server: status, users, calls, a dry run, a reload and a drain. */
@NullMarked
package org.mcptt.server.admin;

import org.jspecify.annotations.NullMarked;
