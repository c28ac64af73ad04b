package org.mcptt.sip.transaction;

import gov.nist.javax.sip.EventWrapper;
import gov.nist.javax.sip.ListeningPointImpl;
import gov.nist.javax.sip.ReleaseReferencesStrategy;
import gov.nist.javax.sip.SipStackImpl;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.stack.HopImpl;
import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.MessageProcessor;
import gov.nist.javax.sip.stack.SIPClientTransaction;
import gov.nist.javax.sip.stack.SIPServerTransaction;
import gov.nist.javax.sip.stack.SIPTransaction;
import java.net.InetAddress;
import java.util.TooManyListenersException;
import javax.sip.IOExceptionEvent;
import javax.sip.InvalidArgumentException;
import javax.sip.SipException;
import javax.sip.SipListener;
import javax.sip.SipProvider;
import javax.sip.address.Hop;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transport.Link;

/**
 * One endpoint's JAIN-SIP stack. It runs on the endpoint's thread and clock, and has no sockets, threads or dialogs.
 *
 * <p>It is configured by overriding, not by properties. A system property would override each of those, and several of them
 * change every other JAIN-SIP stack in the process. The overrides rely on the internals of version 1.3.0-91, and
 * {@code JainStackTest} holds each of them.
 */
final class JainStack extends SipStackImpl {
    static {
        Slf4jLogger.install();
    }

    /** A provider needs a listening point and a request needs a next hop. Neither is used, because a link decides both. */
    private static final Hop PLACEHOLDER = new HopImpl("0.0.0.0", 5060, "UDP");

    private final MessageProcessor processor = new SocketlessProcessor(this, PLACEHOLDER);
    private final SipProvider provider;

    JainStack(Scheduler scheduler, SipListener listener) {
        endEventThread();
        setTimer(new SchedulerTimer(scheduler));
        setReleaseReferencesStrategy(ReleaseReferencesStrategy.Aggressive);
        setDeliverUnsolicitedNotify(true);
        isAutomaticDialogSupportEnabled = false;
        isAutomaticDialogErrorHandlingEnabled = false;
        cancelClientTransactionChecked = false;
        try {
            provider = createSipProvider(
                    createListeningPoint(PLACEHOLDER.getHost(), PLACEHOLDER.getPort(), PLACEHOLDER.getTransport()));
            provider.addSipListener(listener);
        } catch (SipException | InvalidArgumentException | TooManyListenersException e) {
            throw new IllegalStateException("JAIN-SIP refused its configuration", e);
        }
    }

    /** JAIN-SIP's constructor starts a thread that would keep the process alive. The event wakes it, so that it can end. */
    private void endEventThread() {
        getEventScanner().forceStop();
        getEventScanner().addEvent(new EventWrapper(new IOExceptionEvent(this, "", 0, ""), null));
    }

    SipProvider provider() {
        return provider;
    }

    LinkChannel channelFor(Link link) {
        return new LinkChannel(processor, link);
    }

    @Nullable
    ServerTransaction serverTransaction(String id) {
        SIPTransaction found = findTransaction(id, true);
        return found == null ? null : (ServerTransaction) found.getApplicationData();
    }

    @Nullable
    ClientTransaction clientTransaction(String id) {
        SIPTransaction found = findTransaction(id, false);
        return found == null ? null : (ClientTransaction) found.getApplicationData();
    }

    /** Thread-safe. */
    int transactionCount() {
        return getServerTransactionTableSize() + getClientTransactionTableSize();
    }

    @Override
    public SIPServerTransaction createServerTransaction(MessageChannel channel) {
        return new JainServerTransaction(this, channel);
    }

    @Override
    public SIPClientTransaction createClientTransaction(SIPRequest request, MessageChannel channel) {
        SIPClientTransaction transaction = new JainClientTransaction(this, channel);
        transaction.setOriginalRequest(request);
        return transaction;
    }

    /** Does not list the processor. JAIN-SIP would loop a message for a listed one's address back on a thread pool. */
    @Override
    protected MessageProcessor createMessageProcessor(InetAddress address, int port, String transport) {
        return processor;
    }

    /** The request brings its channel, because {@link Sender} has already resolved the host and connected. */
    @Override
    public MessageChannel createMessageChannel(SIPRequest request, MessageProcessor unused, Hop hop) {
        return (MessageChannel) request.getMessageChannel();
    }

    @Override
    public Hop getNextHop(SIPRequest request) {
        return PLACEHOLDER;
    }

    /** Looks the id up. JAIN-SIP would scan the whole table for a branch without the magic cookie. */
    @Override
    public @Nullable SIPTransaction findTransaction(SIPMessage message, boolean isServer) {
        return findTransaction(message.getTransactionId(), isServer);
    }

    /** JAIN-SIP would scan the whole table. {@link RequestAdmission} looks the INVITE up by its key instead. */
    @Override
    public @Nullable SIPTransaction findCancelTransaction(SIPRequest cancel, boolean isServer) {
        return null;
    }

    /** JAIN-SIP would scan the whole table for each NOTIFY. Our dialogs match it to its subscription instead. */
    @Override
    public @Nullable SIPClientTransaction findSubscribeTransaction(SIPRequest notify, ListeningPointImpl point) {
        return null;
    }

    /** Makes JAIN-SIP call the listener on the thread that has the event. */
    @Override
    public boolean isReEntrantListener() {
        return true;
    }

    /** A terminated transaction is removed at once. The setter is not used, because it changes every stack in the process. */
    @Override
    public int getConnectionLingerTimer() {
        return 0;
    }

    /** One thread uses the stack, so it needs no lock. */
    @Override
    public boolean acquireSem() {
        return true;
    }

    @Override
    public void releaseSem() {}

    /** JAIN-SIP's finalizer sleeps for a second, so that only one discarded stack a second would be freed. */
    @Override
    @SuppressWarnings({"deprecation", "removal", "Finalize"})
    protected void finalize() {}
}
