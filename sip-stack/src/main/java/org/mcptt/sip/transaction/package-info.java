/**
 * The transaction layer (RFC 3261 17), on JAIN-SIP. {@link org.mcptt.sip.transaction.SipStack} shards messages by Call-ID among
 * one {@link org.mcptt.sip.transaction.SipEndpoint} for each thread, and each endpoint has its own JAIN-SIP stack and provider.
 */
@NullMarked
package org.mcptt.sip.transaction;

import org.jspecify.annotations.NullMarked;
