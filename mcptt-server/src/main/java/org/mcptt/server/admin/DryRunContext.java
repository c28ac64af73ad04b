package org.mcptt.server.admin;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.server.call.setup.Destination;
import org.mcptt.server.call.setup.OneTimeAuthorisations;
import org.mcptt.server.call.setup.OutOfDialogSender;
import org.mcptt.server.call.setup.SetupContext;
import org.mcptt.server.identity.trust.Partner;
import org.mcptt.server.support.LogLine;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.body.AliasPresence;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.time.Scheduler;

/**
 * The {@link SetupContext} of a dry run. It lists the checks, and it sends, stores, logs and schedules nothing. A dry
 * run runs on the thread of the admin request and not on a call's thread, so it may block.
 */
final class DryRunContext implements SetupContext, OutOfDialogSender, Scheduler {
    private final List<CallDryRun.Finding> findings = new ArrayList<>();
    private final Instant now;

    DryRunContext(Instant now) {
        this.now = now;
    }

    List<CallDryRun.Finding> findings() {
        return List.copyOf(findings);
    }

    @Override
    public void checked(String check, Result result) {
        findings.add(new CallDryRun.Finding(check, result.name().toLowerCase(Locale.ROOT)));
    }

    @Override
    public void warn(LogLine line) {}

    @Override
    public CompletableFuture<?> grant(
            OneTimeAuthorisations in, String userId, String targetId, OneTimeAuthorisations.Grant grant) {
        return CompletableFuture.completedFuture(null);
    }

    @Override
    public Optional<OneTimeAuthorisations.Grant> claim(OneTimeAuthorisations from, String userId, String targetId) {
        return Optional.empty();
    }

    @Override
    public <T> CompletableFuture<T> completeOnOwner(CompletableFuture<T> future) {
        return CompletableFuture.completedFuture(future.join());
    }

    @Override
    public OutOfDialogSender sender() {
        return this;
    }

    @Override
    public Scheduler owner() {
        return this;
    }

    @Override
    public String agent() {
        return "dry-run";
    }

    @Override
    public CompletableFuture<SipResponse> send(Destination destination, McpttInfo info) {
        return new CompletableFuture<>();
    }

    @Override
    public CompletableFuture<Optional<AliasPresence>> fetch(Partner partner, McpttInfo info) {
        return CompletableFuture.failedFuture(
                Refusal.bare(480, "only a real call asks " + partner.domain() + " who holds its alias"));
    }

    @Override
    public Instant now() {
        return now;
    }

    @Override
    public long nanoTime() {
        return 0;
    }

    @Override
    public Scheduler.Timer schedule(Duration delay, Runnable task) {
        return () -> {};
    }

    @Override
    public void dispatch(Runnable task) {}

    @Override
    public void execute(Runnable task) {}
}
