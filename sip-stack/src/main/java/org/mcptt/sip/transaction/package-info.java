/** Endpoints and their transactions. One thread owns each Call-ID. */
@NullMarked
package org.mcptt.sip.transaction;

import org.jspecify.annotations.NullMarked;
