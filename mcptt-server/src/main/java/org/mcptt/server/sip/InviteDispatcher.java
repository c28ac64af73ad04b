package org.mcptt.server.sip;

import java.util.function.Consumer;
import java.util.function.Predicate;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.transaction.ServerTransaction;

/**
 * Separates an INVITE that starts a call from one that sets up a pre-established session.
 *
 * @param requireNotDraining throws a 503 during a drain. It is applied here only to pre-established sessions. Calls are
 *     checked later, because an emergency call is still admitted.
 */
public record InviteDispatcher(
        InviteHandler callHandler,
        Predicate<SipRequest> isSessionInvite,
        Consumer<ServerTransaction> sessionHandler,
        Runnable requireNotDraining)
        implements Consumer<ServerTransaction> {

    @Override
    public void accept(ServerTransaction transaction) {
        if (isSessionInvite.test(transaction.request())) {
            requireNotDraining.run();
            sessionHandler.accept(transaction);
        } else {
            callHandler.accept(transaction);
        }
    }
}
