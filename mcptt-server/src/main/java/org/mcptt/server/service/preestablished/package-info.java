/**
 * Implements pre-established sessions (TS 24.379 8, TS 24.380 9). A session belongs to one thread, and a call
 * that uses it may belong to another.
 */
@NullMarked
package org.mcptt.server.service.preestablished;

import org.jspecify.annotations.NullMarked;
