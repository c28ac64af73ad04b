/** Dialogs and what lives in them: INVITE sessions with their timers, and subscriptions. */
@NullMarked
package org.mcptt.sip.dialog;

import org.jspecify.annotations.NullMarked;
