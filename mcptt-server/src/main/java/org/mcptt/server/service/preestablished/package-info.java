/**
 * Implements pre-established sessions (TS 24.379 8, TS 24.380 9). A handset sets up such a session in advance, so that
 * its calls need no media negotiation of their own. Each session runs on one thread, and a call that uses it may run on
 * another.
 */
@NullMarked
package org.mcptt.server.service.preestablished;

import org.jspecify.annotations.NullMarked;
