/** Carries the IMS charging identifier from one leg of a call to the other (RFC 7315 4.6, TS 24.229 5.7.5). */
@NullMarked
package org.mcptt.server.service.charging;

import org.jspecify.annotations.NullMarked;
