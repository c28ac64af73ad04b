package org.mcptt.sip.transaction;

import java.util.function.Consumer;
import javax.sip.DialogTerminatedEvent;
import javax.sip.IOExceptionEvent;
import javax.sip.RequestEvent;
import javax.sip.ResponseEvent;
import javax.sip.SipListener;
import javax.sip.TimeoutEvent;
import javax.sip.TransactionTerminatedEvent;
import org.mcptt.sip.time.Scheduler;

/** The endpoint's {@link SipListener}. It passes each of JAIN-SIP's events to {@link RequestAdmission} or to our side of the transaction. */
final class TransactionListener implements SipListener {
    private final Scheduler scheduler;
    private final Consumer<JainRequest> requests;

    TransactionListener(Scheduler scheduler, Consumer<JainRequest> requests) {
        this.scheduler = scheduler;
        this.requests = requests;
    }

    @Override
    public void processRequest(RequestEvent event) {
        reportingFailure(() -> requests.accept((JainRequest) event.getRequest()));
    }

    @Override
    public void processResponse(ResponseEvent event) {
        reportingFailure(
                () -> ours(event.getClientTransaction()).onResponse(((JainResponse) event.getResponse()).received));
    }

    @Override
    public void processTimeout(TimeoutEvent event) {
        reportingFailure(() -> {
            if (event.isServerTransaction()) {
                ours(event.getServerTransaction()).onTimeout();
            } else {
                ours(event.getClientTransaction()).onTimeout();
            }
        });
    }

    @Override
    public void processTransactionTerminated(TransactionTerminatedEvent event) {
        if (event.isServerTransaction()) {
            reportingFailure(() -> ours(event.getServerTransaction()).onTerminated());
        }
    }

    /** Sending on a link never throws, so the only such event is the one that ends JAIN-SIP's thread. */
    @Override
    public void processIOException(IOExceptionEvent event) {}

    /** JAIN-SIP has no dialogs here. */
    @Override
    public void processDialogTerminated(DialogTerminatedEvent event) {}

    private static ServerTransaction ours(javax.sip.ServerTransaction transaction) {
        return (ServerTransaction) transaction.getApplicationData();
    }

    private static ClientTransaction ours(javax.sip.ClientTransaction transaction) {
        return (ClientTransaction) transaction.getApplicationData();
    }

    /** JAIN-SIP swallows a listener's exceptions. Thrown again as a task, they are logged in service and fail a test. */
    private void reportingFailure(Runnable action) {
        try {
            action.run();
        } catch (RuntimeException bug) {
            scheduler.execute(() -> {
                throw bug;
            });
        }
    }
}
