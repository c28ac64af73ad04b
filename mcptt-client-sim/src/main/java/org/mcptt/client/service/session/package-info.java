/** Implements pre-established sessions, whose media are set up once and then carry one call after another. */
@NullMarked
package org.mcptt.client.service.session;

import org.jspecify.annotations.NullMarked;
