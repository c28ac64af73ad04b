package org.mcptt.sip.jain;

import static java.nio.charset.StandardCharsets.UTF_8;

import gov.nist.core.CommonLogger;
import gov.nist.core.ThreadAuditor;
import gov.nist.javax.sip.SipStackImpl;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.parser.StringMsgParser;
import gov.nist.javax.sip.stack.SIPTransaction;
import gov.nist.javax.sip.stack.SIPTransactionErrorEvent;
import java.text.ParseException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.time.Scheduler;

/**
 * Makes one thread's transaction machines (RFC 3261 17).
 *
 * <p>A machine acts on a message's method and status alone. So it is shown stand-ins, and the real message stays as text
 * outside: JAIN-SIP would refuse it for one odd header, scan whole tables to match it, and keep it for 32 seconds.
 */
public final class Machines {
    static {
        CommonLogger.legacyLogger = new Slf4jLogger();
    }

    /** A machine's only outputs. */
    public interface Owner {
        /** Send the request, or the latest response, once more. */
        void transmit();

        /** Acknowledge the final response of a failed INVITE. */
        default void acknowledge() {}

        /** Timer B, F or H fired. */
        void timedOut();

        /** May come more than once. */
        void terminated();
    }

    final SipStackImpl stack;
    final SIPRequest ack = standIn("ACK");

    private final SIPRequest invite = standIn("INVITE");
    private final SIPRequest nonInvite = standIn("OPTIONS");
    private final Map<Integer, SIPResponse> responses = new HashMap<>();

    public Machines(Scheduler scheduler) {
        stack = Stack.ORIGINAL.on(scheduler);
    }

    /** For an INVITE. */
    public ServerMachine server(boolean reliable, Owner owner) {
        return new ServerMachine(this, invite, new OwnerChannel(stack, reliable, owner));
    }

    /** Sends the request for the first time. */
    public ClientMachine client(boolean isInvite, boolean reliable, Owner owner) {
        return new ClientMachine(this, isInvite ? invite : nonInvite, new OwnerChannel(stack, reliable, owner));
    }

    SIPResponse response(SIPRequest request, int status) {
        int kind = Math.min(status / 100, 3) * 100;
        return responses.computeIfAbsent(
                request.getMethod().equals("INVITE") ? -kind : kind, key -> request.createResponse(kind));
    }

    private static SIPRequest standIn(String method) {
        String text = """
                METHOD sip:invalid SIP/2.0
                Via: SIP/2.0/UDP invalid;branch=z9hG4bK0
                Max-Forwards: 70
                From: <sip:invalid>;tag=0
                To: <sip:invalid>
                Call-ID: 0
                CSeq: 1 METHOD

                """.replace("METHOD", method).replace("\n", "\r\n");
        try {
            return (SIPRequest) new StringMsgParser().parseSIPMessage(text.getBytes(UTF_8), false, false, null);
        } catch (ParseException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A stack with no threads, sockets, tables or dialogs. */
    private static final class Stack extends SipStackImpl implements Cloneable {
        /** The constructor starts a thread, so it runs once. Copies differ only in their timer. */
        static final Stack ORIGINAL = new Stack();

        private volatile boolean scannerStopped;

        private Stack() {
            getEventScanner().forceStop();
            scannerStopped = true;
            setConnectionLingerTimer(0);
        }

        Stack on(Scheduler scheduler) {
            try {
                Stack copy = (Stack) clone();
                copy.setTimer(new SchedulerTimer(scheduler));
                return copy;
            } catch (CloneNotSupportedException e) {
                throw new AssertionError(e);
            }
        }

        /** That thread's first call. Once it waits for an event, forceStop cannot end it, and it keeps the process alive. */
        @Override
        public @Nullable ThreadAuditor getThreadAuditor() {
            while (!scannerStopped && Thread.currentThread().getName().equals("EventScannerThread")) {
                LockSupport.parkNanos(1_000_000);
            }
            return null;
        }

        /** The original sleeps for a second, and holds the endpoint and all that it leads to until its turn comes. */
        @Override
        @SuppressWarnings({"deprecation", "removal", "Finalize"})
        protected void finalize() {}

        @Override
        public void removeTransaction(SIPTransaction transaction) {
            ownerOf(transaction).terminated();
        }

        @Override
        public synchronized void transactionErrorEvent(SIPTransactionErrorEvent event) {
            ownerOf((SIPTransaction) event.getSource()).timedOut();
        }

        private static Owner ownerOf(SIPTransaction transaction) {
            return ((OwnerChannel) transaction.getMessageChannel()).owner;
        }
    }
}
