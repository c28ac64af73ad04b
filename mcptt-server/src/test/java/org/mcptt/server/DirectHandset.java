package org.mcptt.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.mcptt.server.Lab.INFO;
import static org.mcptt.server.Lab.LIST;
import static org.mcptt.server.Lab.PSI;
import static org.mcptt.server.Lab.expect;
import static org.mcptt.server.Lab.impu;
import static org.mcptt.server.Lab.info;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Tokens;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

/**
 * A scripted handset of a server that is its own registrar. It moves when a test gives it another {@link #peer}, on a
 * fake network or a real one.
 */
public final class DirectHandset {
    public Peer peer;
    public String sdp = Lab.OFFER;
    /** The Contact to send, or null for the peer's own address. */
    String contact;

    String contactParameters = "";
    String registerCallId = Tokens.next();
    /** The request or the response that established the handset's call. */
    SipMessage call;

    private final String name;
    private final String password;
    private int sequence;

    public DirectHandset(String name, String password, Peer peer) {
        this.name = name;
        this.password = password;
        this.peer = peer;
    }

    String contact() {
        return "<" + (contact == null ? peer.point().uri("handset") : contact) + ">" + contactParameters;
    }

    Text registration() {
        return request("REGISTER")
                .set("To", "<" + impu(name) + ">")
                .set("Call-ID", registerCallId)
                .set("Expires", "3600");
    }

    public DirectHandset register() {
        expect(200, peer.exchange(signed(registration())));
        return this;
    }

    /** Forgets the Call-ID of its registration, so that nothing in the next one has to match the last. */
    public DirectHandset withNewCallId() {
        registerCallId = Tokens.next();
        return this;
    }

    Text request(String method) {
        return finished(peer.request(method, PSI, impu(name)), method);
    }

    Text inDialog(String method, SipMessage dialog) {
        return finished(peer.inDialog(method, 0, dialog), method);
    }

    public Text inCall(String method) {
        return inDialog(method, call);
    }

    private Text finished(Text request, String method) {
        return request.set("Via", request.get("Via").replace(";branch", ";rport;branch"))
                .set("CSeq", ++sequence + " " + method)
                .set("Contact", contact());
    }

    /** Sends the request, expects a challenge, and returns the request that answers it. */
    public Text signed(Text request) {
        return signedAs(name, password, request);
    }

    Text signedAs(String user, String secret, Text request) {
        String nonce = expect(401, peer.exchange(request))
                .required("WWW-Authenticate")
                .replaceFirst(".*nonce=\"(\\w+)\".*", "$1");
        String method = request.startLine().split(" ", -1)[0];
        String response = md5(md5(user + ":mcptt.example.org:" + secret) + ":" + nonce + ":" + md5(method + ":sip:x"));
        return request.set("Via", request.get("Via") + "2")
                .set("CSeq", ++sequence + " " + method)
                .set(
                        "Authorization",
                        "Digest username=\"%s\",realm=\"mcptt.example.org\",nonce=\"%s\",uri=\"sip:x\",response=\"%s\""
                                .formatted(user, nonce, response));
    }

    /** Sends an INVITE for the callee, and returns it. */
    Text dial(DirectHandset callee) {
        Text invite = signed(request("INVITE")
                .multipart("application/sdp", sdp, LIST, Lab.list(callee.name), INFO, info(ServiceLab.PRIVATE)));
        peer.send(invite);
        return invite;
    }

    /** Sets up a call, and returns the 200 that the caller gets. */
    public SipResponse call(DirectHandset callee) {
        dial(callee);
        callee.call = callee.acceptInvite();
        return acknowledge();
    }

    SipResponse acknowledge() {
        SipResponse success = peer.expectResponse(200);
        peer.send(peer.ack(success));
        call = success;
        return success;
    }

    /** Expects an INVITE or a re-INVITE, answers it, and expects the ACK. */
    public SipRequest acceptInvite() {
        SipRequest invite = peer.expectRequest("INVITE");
        accept(invite);
        return invite;
    }

    void accept(SipRequest invite) {
        peer.reply(invite, peer.response(200, invite).set("Contact", contact()).body("application/sdp", sdp));
        peer.expectRequest("ACK");
    }

    public Text reinvite() {
        return inCall("INVITE").body("application/sdp", sdp);
    }

    /** Sends a request that must get 200, and acknowledges that if it is an INVITE. */
    public SipResponse succeed(Text request) {
        SipResponse success = expect(200, peer.exchange(request));
        if (request.startLine().startsWith("INVITE")) {
            peer.send(peer.inDialog("ACK", sequence, call));
        }
        return success;
    }

    public void declareEmergency() {
        succeed(inCall("INVITE").multipart("application/sdp", sdp, INFO, info(ServiceLab.EMERGENCY)));
    }

    public void hangUp() {
        succeed(inCall("BYE"));
    }

    /** Expects a request, and answers it with 200. */
    public SipRequest acceptRequest(String method) {
        SipRequest request = peer.expectRequest(method);
        peer.reply(request, 200);
        return request;
    }

    private static String md5(String text) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("MD5").digest(text.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError(e);
        }
    }
}
