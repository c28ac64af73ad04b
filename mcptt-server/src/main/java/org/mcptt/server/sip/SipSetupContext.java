package org.mcptt.server.sip;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.server.call.setup.OneTimeAuthorisations;
import org.mcptt.server.call.setup.OutOfDialogSender;
import org.mcptt.server.call.setup.SetupContext;
import org.mcptt.server.support.LogLine;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The {@link SetupContext} of a real call. Unlike that of a dry run, it performs the side effects and keeps no list of
 * the checks.
 */
record SipSetupContext(OutOfDialogSender sender) implements SetupContext {
    private static final Logger LOG = LoggerFactory.getLogger(SipSetupContext.class);

    @Override
    public void checked(String check, Result result) {}

    @Override
    public void warn(LogLine line) {
        LOG.warn("{}", line);
    }

    @Override
    public CompletableFuture<?> grant(
            OneTimeAuthorisations in, String userId, String targetId, OneTimeAuthorisations.Grant grant) {
        return in.grant(userId, targetId, grant, sender.owner());
    }

    @Override
    public Optional<OneTimeAuthorisations.Grant> claim(OneTimeAuthorisations from, String userId, String targetId) {
        return from.claim(userId, targetId, sender.owner().now());
    }
}
