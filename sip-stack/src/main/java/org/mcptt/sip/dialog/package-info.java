/** SIP dialogs and their usages: INVITE sessions with session timers, and subscriptions. */
@NullMarked
package org.mcptt.sip.dialog;

import org.jspecify.annotations.NullMarked;
