package org.mcptt.server.roles;

import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.OuterLeg;
import org.mcptt.server.refusal.Refusal;
import org.mcptt.server.routing.Courier;

/** A leg that cannot be dialled until something slow is done. */
public final class DeferredLeg<T> extends OuterLeg {
    private final Courier courier;
    private final CompletableFuture<T> slow;
    private final Function<T, CalleeLeg> dialling;

    private DeferredLeg(CallRequest request, CompletableFuture<T> slow, Function<T, CalleeLeg> dialling) {
        super(request.invitee());
        this.courier = request.courier();
        this.slow = slow;
        this.dialling = dialling;
    }

    /** {@code slow} may complete on any thread. It and {@code dialling} may both fail with a {@link Refusal}. */
    public static <T> CalleeLeg after(CallRequest request, CompletableFuture<T> slow, Function<T, CalleeLeg> dialling) {
        return slow.isDone() ? dialling.apply(Refusal.resultOf(slow)) : new DeferredLeg<>(request, slow, dialling);
    }

    @Override
    public void invite(CalleeLeg.Events events) {
        super.invite(events);
        var unused = slow.whenComplete((result, failure) -> courier.owner().execute(() -> {
            if (isLive()) {
                proceed(() -> dialling.apply(Refusal.resultOf(slow)), courier.agent());
            }
        }));
    }
}
