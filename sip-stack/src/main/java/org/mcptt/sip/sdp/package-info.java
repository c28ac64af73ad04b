/** Session descriptions (SDP, RFC 4566), with the floor control parameters of TS 24.380. */
@NullMarked
package org.mcptt.sip.sdp;

import org.jspecify.annotations.NullMarked;
