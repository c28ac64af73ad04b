/** First-to-answer calls (TS 24.379 11.1.1). */
@NullMarked
package org.mcptt.server.firsttoanswer;

import org.jspecify.annotations.NullMarked;
