package org.mcptt.server.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import gov.nist.javax.sip.ResponseEventExt;
import gov.nist.javax.sip.SipStackExt;
import gov.nist.javax.sip.clientauthutils.AccountManager;
import gov.nist.javax.sip.clientauthutils.UserCredentials;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import javax.sip.ClientTransaction;
import javax.sip.Dialog;
import javax.sip.DialogTerminatedEvent;
import javax.sip.IOExceptionEvent;
import javax.sip.RequestEvent;
import javax.sip.ResponseEvent;
import javax.sip.ServerTransaction;
import javax.sip.SipException;
import javax.sip.SipFactory;
import javax.sip.SipListener;
import javax.sip.SipProvider;
import javax.sip.SipStack;
import javax.sip.TimeoutEvent;
import javax.sip.TransactionTerminatedEvent;
import javax.sip.address.AddressFactory;
import javax.sip.header.CSeqHeader;
import javax.sip.header.ContentTypeHeader;
import javax.sip.header.Header;
import javax.sip.header.HeaderFactory;
import javax.sip.header.ToHeader;
import javax.sip.message.Message;
import javax.sip.message.MessageFactory;
import javax.sip.message.Request;
import javax.sip.message.Response;

/**
 * A handset on JAIN-SIP as it is shipped, with its own sockets, parser, dialogs and digest authentication. It uses none of
 * this project's code. Run as a program, it registers alice and bob, lets alice call bob, and prints what each receives.
 */
public final class StockUserAgent implements SipListener, UserCredentials {
    private static final String HOST = "127.0.0.1";
    private static final String SDP = """
            v=0
            o=- 1 1 IN IP4 127.0.0.1
            s=-
            c=IN IP4 127.0.0.1
            t=0 0
            m=audio %d RTP/AVP 0
            i=speech
            """;
    private static final String INVITE_BODY = """
            --b
            Content-Type: application/sdp

            %s
            --b
            Content-Type: application/vnd.3gpp.mcptt-info+xml

            <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params><session-type>private</session-type></mcptt-Params></mcpttinfo>
            --b
            Content-Type: application/resource-lists+xml

            <resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists"><list><entry uri="sip:bob@mcptt.example.org"/></list></resource-lists>
            --b--
            """;

    private final SipFactory factory = SipFactory.getInstance();
    private final HeaderFactory headers = factory.createHeaderFactory();
    private final AddressFactory addresses = factory.createAddressFactory();
    private final MessageFactory messages = factory.createMessageFactory();
    private final BlockingQueue<Object> events = new LinkedBlockingQueue<>();
    private final String user;
    private final String transport;
    private final int port;
    private final SipStack stack;
    private final SipProvider provider;

    private StockUserAgent(String user, String transport, int port, String serverPort) throws Exception {
        this.user = user;
        this.transport = transport;
        this.port = port;
        Properties properties = new Properties();
        properties.setProperty("javax.sip.STACK_NAME", user);
        properties.setProperty("javax.sip.OUTBOUND_PROXY", HOST + ":" + serverPort + "/" + transport);
        // With its default of a thread for each datagram, a 200 could overtake its 180.
        properties.setProperty("gov.nist.javax.sip.THREAD_POOL_SIZE", "1");
        stack = factory.createSipStack(properties);
        provider = stack.createSipProvider(stack.createListeningPoint(HOST, port, transport));
    }

    /** The arguments are the transport, the server's port, alice's port and bob's port. */
    public static void main(String[] arguments) {
        int exit = 1;
        try {
            call(
                    new StockUserAgent("alice", arguments[0], Integer.parseInt(arguments[2]), arguments[1]),
                    new StockUserAgent("bob", arguments[0], Integer.parseInt(arguments[3]), arguments[1]));
            exit = 0;
        } catch (Exception e) {
            System.out.println("failed: " + e);
        }
        // JAIN-SIP's threads would keep the process alive.
        System.exit(exit);
    }

    private static void call(StockUserAgent alice, StockUserAgent bob) throws Exception {
        for (StockUserAgent agent : List.of(alice, bob)) {
            agent.provider.addSipListener(agent);
            Request register = agent.newRequest("REGISTER", "sip:ims.example.org", agent.identity());
            register.addHeader(agent.headers.createExpiresHeader(600));
            agent.sendAuthenticated(register);
            agent.expectResponse(200);
        }

        Request invite = alice.newRequest("INVITE", "sip:mcptt@ims.example.org", "sip:mcptt@ims.example.org");
        invite.addHeader(alice.headers.createHeader("Answer-Mode", "Manual"));
        alice.setBody(invite, "multipart/mixed;boundary=b", INVITE_BODY.formatted(SDP.formatted(alice.port + 1000)));
        alice.sendAuthenticated(invite);

        ServerTransaction incoming = bob.expectRequest("INVITE");
        incoming.sendResponse(bob.newResponse(180, incoming));
        alice.expectResponse(180);
        Response answer = bob.newResponse(200, incoming);
        bob.setBody(answer, "application/sdp", SDP.formatted(bob.port + 1000));
        incoming.sendResponse(answer);

        ResponseEvent answered = alice.expectResponse(200);
        Dialog dialog = answered.getDialog();
        dialog.sendAck(dialog.createAck(((CSeqHeader) answered.getResponse().getHeader("CSeq")).getSeqNumber()));
        bob.expectRequest("ACK");

        dialog.sendRequest(alice.provider.getNewClientTransaction(dialog.createRequest("BYE")));
        alice.expectResponse(200);
        ServerTransaction bye = bob.expectRequest("BYE");
        bye.sendResponse(bob.messages.createResponse(200, bye.getRequest()));
    }

    private String identity() {
        return "sip:" + user + "@ims.example.org";
    }

    private Header contact() throws Exception {
        return headers.createHeader(
                "Contact", "<sip:%s@%s:%d;transport=%s>;+g.3gpp.mcptt".formatted(user, HOST, port, transport));
    }

    private Request newRequest(String method, String uri, String to) throws Exception {
        Request request = messages.createRequest(
                addresses.createURI(uri),
                method,
                provider.getNewCallId(),
                headers.createCSeqHeader(1L, method),
                headers.createFromHeader(addresses.createAddress("\"" + user + "\" <" + identity() + ">"), user),
                headers.createToHeader(addresses.createAddress(to), null),
                List.of(headers.createViaHeader(HOST, port, transport, null)),
                headers.createMaxForwardsHeader(70));
        request.addHeader(contact());
        return request;
    }

    private Response newResponse(int status, ServerTransaction transaction) throws Exception {
        Response response = messages.createResponse(status, transaction.getRequest());
        ((ToHeader) response.getHeader("To")).setTag(user);
        response.addHeader(contact());
        return response;
    }

    private void setBody(Message message, String type, String text) throws Exception {
        message.setContent(text.replace("\n", "\r\n").getBytes(UTF_8), (ContentTypeHeader)
                headers.createHeader("Content-Type", type));
    }

    private void sendAuthenticated(Request request) throws Exception {
        ClientTransaction first = provider.getNewClientTransaction(request);
        first.sendRequest();
        Response challenge = nextResponse().getResponse();
        AccountManager accounts = (transaction, realm) -> this;
        ((SipStackExt) stack)
                .getAuthenticationHelper(accounts, headers)
                .handleChallenge(challenge, first, provider, 0)
                .sendRequest();
    }

    private ResponseEvent nextResponse() throws InterruptedException {
        ResponseEvent event = (ResponseEvent) next();
        Response response = event.getResponse();
        System.out.println(user + " got " + response.getStatusCode() + " to "
                + ((CSeqHeader) response.getHeader("CSeq")).getMethod());
        return event;
    }

    private ResponseEvent expectResponse(int status) throws InterruptedException {
        ResponseEvent event = nextResponse();
        if (event.getResponse().getStatusCode() != status) {
            throw new IllegalStateException("expected " + status + ", not " + event.getResponse());
        }
        return event;
    }

    private ServerTransaction expectRequest(String method) throws Exception {
        RequestEvent event = (RequestEvent) next();
        System.out.println(user + " got " + event.getRequest().getMethod());
        if (!event.getRequest().getMethod().equals(method)) {
            throw new IllegalStateException("expected " + method + ", not " + event.getRequest());
        }
        return event.getServerTransaction();
    }

    private Object next() throws InterruptedException {
        Object event = events.poll(30, TimeUnit.SECONDS);
        if (event == null) {
            throw new IllegalStateException(user + " waited in vain");
        }
        return event;
    }

    @Override
    public void processRequest(RequestEvent event) {
        try {
            // The transaction is made at once, so that a retransmission is absorbed.
            boolean isNew = event.getServerTransaction() == null
                    && !event.getRequest().getMethod().equals("ACK");
            events.add(
                    isNew
                            ? new RequestEvent(
                                    provider,
                                    provider.getNewServerTransaction(event.getRequest()),
                                    null,
                                    event.getRequest())
                            : event);
        } catch (SipException e) {
            events.add(e);
        }
    }

    @Override
    public void processResponse(ResponseEvent event) {
        // A 100 says nothing, and a retransmitted 2xx comes without its transaction or is marked.
        if (event.getResponse().getStatusCode() > 100
                && event.getClientTransaction() != null
                && !((ResponseEventExt) event).isRetransmission()) {
            events.add(event);
        }
    }

    @Override
    public void processTimeout(TimeoutEvent event) {
        events.add(event);
    }

    @Override
    public void processIOException(IOExceptionEvent event) {
        events.add(event);
    }

    @Override
    public void processTransactionTerminated(TransactionTerminatedEvent event) {}

    @Override
    public void processDialogTerminated(DialogTerminatedEvent event) {}

    @Override
    public String getUserName() {
        return user;
    }

    @Override
    public String getPassword() {
        return "lab-only";
    }

    @Override
    public String getSipDomain() {
        return "ims.example.org";
    }
}
