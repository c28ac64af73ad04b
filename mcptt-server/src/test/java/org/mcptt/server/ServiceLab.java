package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

/** A {@link Lab} with five users, two aliases and a scripted partner system. Only alice has every right. */
abstract class ServiceLab extends Lab {
    static final String PARTNER_PSI = "sip:mcptt@ims.example.net";
    static final String ZED = "sip:zed@mcptt.example.net";
    static final String YAN = "sip:yan@mcptt.example.net";
    static final String MEDIC = "sip:medic@fa.example.org";
    static final String PATROL = "sip:patrol@fa.example.org";
    static final String PRIVATE = "<session-type>private</session-type>";
    static final String FIRST = "<session-type>first-to-answer</session-type>";
    static final String EMERGENCY = flag("emergency-ind", true) + flag("alert-ind", false);
    static final String TO_ALIAS = plain("call-to-functional-alias-ind", "true");
    static final String FOR_EVER = "4294967295";
    static final String PIDF = "application/pidf+xml";

    final Peer partner = internet.peer("udp://127.0.0.5:5060").talkingTo(SERVER);
    String medic = "";
    String patrol = "";
    private int sequence = 10;

    ServiceLab() {
        user("alice", Arrays.stream(Right.values()).map(Right::toString).collect(Collectors.joining(", ")), "");
        user("dave", ALL, "");
        user("erin", ALL, "");
    }

    void startServices(String... calls) {
        String anyone = "users: ['%s', '%s', '%s', '%s']".formatted(id("alice"), id("bob"), id("carol"), id("dave"));
        users.put(
                "~",
                "aliases:\n  - {id: '%s', %s, %s}\n  - {id: '%s', %s, max-holders: 3, %s}\n"
                        .formatted(MEDIC, anyone, medic, PATROL, anyone, patrol));
        start(
                "calls: {" + String.join(", ", calls) + "}",
                "partners: [{domain: mcptt.example.net, identity: '" + PARTNER_PSI
                        + "', route: 'sip:127.0.0.5:5060;lr', trusted: [127.0.0.5], alias-domains: [fa.example.net]}]");
        register("dave");
    }

    static String flag(String element, boolean value) {
        return "<" + element + " type=\"Normal\"><mcpttBoolean>" + value + "</mcpttBoolean></" + element + ">";
    }

    static String plain(String element, String value) {
        return "<" + element + ">" + value + "</" + element + ">";
    }

    static String body(SipMessage message) {
        return Text.bodyOf(message);
    }

    Text inviteWithInfo(String caller, String info, String... targets) {
        return invite(caller, OFFER, info, targets);
    }

    Text fromPartner(String method) {
        return partner.request(method, PSI, PARTNER_PSI).set("P-Asserted-Identity", "<" + PARTNER_PSI + ">");
    }

    Text partnerInvite(String caller, String callee, String info) {
        return fromPartner("INVITE")
                .set("Contact", "<" + partner.point().uri("session") + ">;isfocus")
                .multipart(
                        "application/sdp",
                        OFFER,
                        INFO,
                        info(info + uri("mcptt-request-uri", id(callee)) + uri("mcptt-calling-user-id", caller)));
    }

    Text message(String sender, String recipient, String info) {
        return tagged(from(sender, "MESSAGE")).multipart(LIST, list(recipient), INFO, info(info));
    }

    Text partnerMessage(String sender, String recipient, String info) {
        return tagged(fromPartner("MESSAGE"))
                .body(
                        INFO,
                        info(uri("mcptt-request-uri", id(recipient)) + uri("mcptt-calling-user-id", sender) + info));
    }

    private static Text tagged(Text request) {
        return request.set(
                "Accept-Contact", "*;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\";require;explicit");
    }

    /** Expects a MESSAGE and answers it with 200. */
    static SipRequest expectMessage(Peer recipient) {
        SipRequest message = recipient.expectRequest("MESSAGE");
        recipient.reply(message, 200);
        return message;
    }

    static SipRequest sendAndExpectMessage(Peer sender, Text message, Peer recipient) {
        sender.send(message);
        SipRequest delivered = expectMessage(recipient);
        sender.expectResponse(200);
        return delivered;
    }

    /** Expects an INVITE for this user. */
    SipRequest expectInvite(String name) {
        SipRequest invite = callees.expectRequest("INVITE");
        assertThat(invite.uri()).isEqualTo(impu(name));
        return invite;
    }

    SipRequest expectInviteAndRing(String name) {
        SipRequest invite = expectInvite(name);
        callees.reply(invite, 180);
        return invite;
    }

    /** Answers a CANCEL with 200 and its INVITE with 487. */
    static void acceptCancel(Peer callee, SipRequest cancel, SipRequest invite) {
        assertThat(cancel.callId()).isEqualTo(invite.callId());
        callee.reply(cancel, 200);
        callee.reply(invite, 487);
    }

    static SipRequest expectBye(Peer party) {
        SipRequest bye = party.expectRequest("BYE");
        party.reply(bye, 200);
        return bye;
    }

    Text inDialog(Peer party, String method, SipMessage dialog) {
        return party.inDialog(method, ++sequence, dialog);
    }

    void hangUp(Peer party, SipMessage dialog, Peer other) {
        expect(200, party.exchange(inDialog(party, "BYE", dialog)));
        expectBye(other);
    }

    /** Sends a re-INVITE, and acknowledges and returns its final response. */
    SipResponse reinvite(Peer party, SipMessage dialog, String sdp, String info) {
        SipResponse response =
                party.exchange(inDialog(party, "INVITE", dialog).multipart("application/sdp", sdp, INFO, info(info)));
        if (response.isSuccess()) {
            party.send(party.inDialog("ACK", sequence, dialog));
        }
        return response;
    }

    /** Expects a re-INVITE, answers it with 200, and expects the ACK. */
    static SipRequest expectReinvite(Peer party, String sdp) {
        SipRequest invite = party.expectRequest("INVITE");
        party.reply(invite, party.response(200, invite).body("application/sdp", sdp));
        party.expectRequest("ACK");
        return invite;
    }

    Text publishAliases(String name, String more, String... aliases) {
        String wanted = Arrays.stream(aliases)
                .map(alias -> "<fa:functionalAlias functionalAliasID=\"" + alias + "\"/>")
                .collect(Collectors.joining());
        return from(name, "PUBLISH")
                .set("Event", "presence")
                .set("Expires", FOR_EVER)
                .multipart(
                        INFO,
                        info(uri("mcptt-request-uri", id(name))),
                        PIDF,
                        "<presence xmlns=\"urn:ietf:params:xml:ns:pidf\" xmlns:fa=\"urn:3gpp:ns:mcpttPresInfoFA:1.0\" entity=\""
                                + id(name) + "\"><fa:p-id-fa>p1</fa:p-id-fa><tuple id=\"urn:uuid:1\"><status>" + wanted
                                + more + "</status></tuple></presence>");
    }

    void activate(String name, String... aliases) {
        expect(200, callers.exchange(publishAliases(name, "", aliases)));
    }

    /** Plays the partner system that owns an alias: expects its SUBSCRIBE and reports the holders. */
    SipRequest resolveAliasAsPartner(String alias, String... holders) {
        SipRequest subscribe = partner.expectRequest("SUBSCRIBE");
        partner.reply(subscribe, 200);
        String tuples = Arrays.stream(holders)
                .map(holder -> "<tuple id=\"" + holder + "\"><status><f:functionalAlias functionalAliasID=\"" + alias
                        + "\" expires=\"2100-01-01T00:00:00Z\"/></status></tuple>")
                .collect(Collectors.joining());
        partner.send(inDialog(partner, "NOTIFY", subscribe)
                .set("Event", "presence")
                .set("Subscription-State", "terminated")
                .body(
                        PIDF,
                        "<presence xmlns=\"urn:ietf:params:xml:ns:pidf\" xmlns:f=\"urn:3gpp:ns:mcpttPresInfoFA:1.0\" entity=\""
                                + alias + "\">" + tuples + "</presence>"));
        partner.expectResponse(200);
        return subscribe;
    }

    /** Expects this failure response to an INVITE that was sent earlier, and acknowledges it. */
    SipResponse expectFailure(Text invite, int status) {
        SipResponse response = callers.expectResponse(status);
        callers.send(Peer.cancelOrAck("ACK", invite));
        return response;
    }

    String lastLog() {
        return log.get(log.size() - 1);
    }
}
