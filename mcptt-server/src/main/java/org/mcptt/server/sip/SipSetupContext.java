package org.mcptt.server.sip;

import org.mcptt.server.call.setup.OutOfDialogSender;
import org.mcptt.server.call.setup.SetupContext;

/** The set-up context of a real call. */
record SipSetupContext(OutOfDialogSender sender) implements SetupContext {

    @Override
    public void checked(String check, Result result) {}
}
