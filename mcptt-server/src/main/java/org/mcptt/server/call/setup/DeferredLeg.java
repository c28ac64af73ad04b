package org.mcptt.server.call.setup;

import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.CalleeLegDecorator;
import org.mcptt.server.call.ReleaseCause;
import org.mcptt.server.support.Refusal;

/**
 * A callee's leg that cannot be created until an asynchronous step, such as a query to other members, has completed. It
 * lets the call start, and be cancelled, without blocking the call's thread.
 */
public final class DeferredLeg<T> extends CalleeLegDecorator {
    private final OutOfDialogSender sender;
    private final CompletableFuture<T> prerequisite;
    private final Function<T, CalleeLeg> createLeg;
    private final Runnable onRelease;

    private DeferredLeg(
            CallRequest request,
            CompletableFuture<T> prerequisite,
            Function<T, CalleeLeg> createLeg,
            Runnable onRelease) {
        super(request.calledParty());
        this.onRelease = onRelease;
        this.sender = request.context().sender();
        this.prerequisite = prerequisite;
        this.createLeg = createLeg;
    }

    /**
     * Returns the leg that {@code createLeg} makes from the result of {@code prerequisite}: directly if the result is
     * ready, and otherwise deferred. The future may complete on any thread. Both it and {@code createLeg} may fail with
     * a {@link Refusal}.
     */
    public static <T> CalleeLeg after(
            CallRequest request, CompletableFuture<T> prerequisite, Function<T, CalleeLeg> createLeg) {
        return after(request, prerequisite, createLeg, () -> {});
    }

    /**
     * Like {@link #after(CallRequest, CompletableFuture, Function)}. If the leg is deferred and then released,
     * {@code onRelease} runs before any inner leg is released, to free what was reserved during the wait.
     */
    public static <T> CalleeLeg after(
            CallRequest request,
            CompletableFuture<T> prerequisite,
            Function<T, CalleeLeg> createLeg,
            Runnable onRelease) {
        return prerequisite.isDone()
                ? createLeg.apply(Refusal.resultOf(prerequisite))
                : new DeferredLeg<>(request, prerequisite, createLeg, onRelease);
    }

    @Override
    public void release(ReleaseCause cause) {
        onRelease.run();
        super.release(cause);
    }

    @Override
    public void invite(CalleeLeg.Events events) {
        super.invite(events);
        var unused =
                prerequisite.whenComplete((result, failure) -> sender.owner().execute(() -> {
                    if (isLive()) {
                        inviteInstead(() -> createLeg.apply(Refusal.resultOf(prerequisite)), sender.agent());
                    }
                }));
    }
}
