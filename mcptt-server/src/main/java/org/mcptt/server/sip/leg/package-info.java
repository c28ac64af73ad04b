/** Implements the two legs of a call as SIP dialogs: the INVITE that we receive and the INVITE that we send. */
@NullMarked
package org.mcptt.server.sip.leg;

import org.jspecify.annotations.NullMarked;
