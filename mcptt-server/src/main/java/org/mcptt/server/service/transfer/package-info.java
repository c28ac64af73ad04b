/**
 * Implements call transfer (TS 24.379 11.1.8), in which the transferor asks the transferee's client to call the target.
 */
@NullMarked
package org.mcptt.server.service.transfer;

import org.jspecify.annotations.NullMarked;
