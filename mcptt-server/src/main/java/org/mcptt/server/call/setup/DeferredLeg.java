package org.mcptt.server.call.setup;

import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.CalleeLegDecorator;
import org.mcptt.server.call.ReleaseCause;
import org.mcptt.server.support.Refusal;

/** A leg that cannot be dialled until something slow is done. */
public final class DeferredLeg<T> extends CalleeLegDecorator {
    private final OutOfDialogSender sender;
    private final CompletableFuture<T> slow;
    private final Function<T, CalleeLeg> dialling;
    private final Runnable released;

    private DeferredLeg(
            CallRequest request, CompletableFuture<T> slow, Function<T, CalleeLeg> dialling, Runnable released) {
        super(request.calledParty());
        this.released = released;
        this.sender = request.context().sender();
        this.slow = slow;
        this.dialling = dialling;
    }

    /** {@code slow} may complete on any thread. It and {@code dialling} may both fail with a {@link Refusal}. */
    public static <T> CalleeLeg after(CallRequest request, CompletableFuture<T> slow, Function<T, CalleeLeg> dialling) {
        return after(request, slow, dialling, () -> {});
    }

    /** Where {@code released} frees what is held meanwhile, before any leg that was dialled is released. */
    public static <T> CalleeLeg after(
            CallRequest request, CompletableFuture<T> slow, Function<T, CalleeLeg> dialling, Runnable released) {
        return slow.isDone()
                ? dialling.apply(Refusal.resultOf(slow))
                : new DeferredLeg<>(request, slow, dialling, released);
    }

    @Override
    public void release(ReleaseCause cause) {
        released.run();
        super.release(cause);
    }

    @Override
    public void invite(CalleeLeg.Events events) {
        super.invite(events);
        var unused = slow.whenComplete((result, failure) -> sender.owner().execute(() -> {
            if (isLive()) {
                inviteInstead(() -> dialling.apply(Refusal.resultOf(slow)), sender.agent());
            }
        }));
    }
}
