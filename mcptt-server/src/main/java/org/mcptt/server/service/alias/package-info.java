/** Implements functional aliases (TS 24.379 9A): their activation, and calls from and to an alias. */
@NullMarked
package org.mcptt.server.service.alias;

import org.jspecify.annotations.NullMarked;
