package org.mcptt.sip.message;

/** An immutable SIP request. */
public final class SipRequest extends SipMessage {
    private final String method;
    private final String uri;

    SipRequest(String method, String uri, Headers headers, byte[] body) {
        super(headers, body);
        this.method = method;
        this.uri = uri;
    }

    /** Creates a request without a Via header. The endpoint adds that once it knows the transport. */
    public static SipRequest of(String method, String uri, Headers headers) {
        return new SipRequest(method, uri, headers, NO_BODY);
    }

    /** Creates the first request of a Call-ID, with a new From tag. */
    public static SipRequest outOfDialog(String method, String uri, String from, String to, String callId) {
        return of(
                method,
                uri,
                Headers.of(
                        "Max-Forwards", "70",
                        "From", "<" + from + ">;tag=" + Tokens.next(),
                        "To", "<" + to + ">",
                        "Call-ID", callId,
                        "CSeq", "1 " + method));
    }

    public String method() {
        return method;
    }

    /** Returns the Request-URI. */
    public String uri() {
        return uri;
    }

    @Override
    public String startLine() {
        return method + " " + uri + " SIP/2.0";
    }

    public SipRequest with(String name, String value) {
        return withHeaders(headers().with(name, value));
    }

    public SipRequest with(Headers more) {
        return withHeaders(headers().with(more));
    }

    public SipRequest withHeaders(Headers all) {
        return new SipRequest(method, uri, all, body());
    }

    public SipRequest withBody(Body body) {
        return new SipRequest(method, uri, headers().with(body.headers()), body.octets());
    }

    /** Returns this request with the next CSeq number, to be sent again after a challenge or a 422. */
    public SipRequest next() {
        return withHeaders(headers().replace("CSeq", new CSeq(cseq().number() + 1, method).toString()));
    }
}
