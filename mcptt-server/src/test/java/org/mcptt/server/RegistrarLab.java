package org.mcptt.server;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.mcptt.server.admin.UserAdmin;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Text;

/** A {@link Lab} with what the tests of third-party registration share. */
abstract class RegistrarLab extends Lab {
    static final String MCPTT = ";+g.3gpp.mcptt;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\"";
    static final String MCDATA =
            ";+g.3gpp.mcdata.sds;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcdata.sds\"";
    static final String MCVIDEO = ";+g.3gpp.mcvideo";
    static final String GONE = ";expires=0";
    static final String UNKNOWN = "404/141";

    static String instance(String name) {
        return ";+sip.instance=\"<urn:test:" + name + ">\"";
    }

    static String client(String id) {
        return string("mcptt-client-id", id);
    }

    /** Gives bob these public identities. */
    void bobIs(String... identities) {
        String listed = Arrays.stream(identities).map(one -> "'" + one + "'").collect(Collectors.joining(", "));
        users.compute("bob", (name, line) -> line.replaceFirst("(public-identities: \\[)[^]]*", "$1" + listed));
    }

    /** Starts behind a core, with only alice registered. */
    void startWithAlice() {
        boot(CORE);
        register("alice");
    }

    static Text handsetRegister(String callId, int sequence, String... contacts) {
        Text register = new Text("REGISTER sip:ims.example.org SIP/2.0")
                .set("Call-ID", callId)
                .set("CSeq", sequence + " REGISTER")
                .set("Expires", "600");
        Arrays.stream(contacts).forEach(contact -> register.add("Contact", contact));
        return register;
    }

    static Text registrarsOk(String... contacts) {
        Text ok = new Text("SIP/2.0 200 OK").set("Call-ID", "any").set("CSeq", "1 REGISTER");
        Arrays.stream(contacts).forEach(contact -> ok.add("Contact", contact));
        return ok;
    }

    /** Builds bob's third-party REGISTER, with up to two messages in its body. */
    Text bobsRegister(long seconds, Text... embedded) {
        Text register = thirdPartyRegister("bob", seconds);
        return switch (embedded.length) {
            case 0 -> register;
            case 1 -> register.body("message/sip", embedded[0].octets());
            default -> register.multipart("message/sip", embedded[0].toString(), "message/sip", embedded[1].toString());
        };
    }

    void accept(Text request) {
        expect(200, callers.exchange(request));
    }

    /** Returns the contacts of bob's devices, in the order in which they registered. */
    List<String> bobsContacts() {
        UserAdmin admin = application.controls().users();
        return admin.view(admin.user("bob"), clock.now()).devices().stream()
                .map(UserAdmin.DeviceView::contact)
                .toList();
    }

    SipRequest callBob() {
        return callBusyCallee(invite("alice", "bob"));
    }

    static Text asserting(String identity, Text request) {
        return request.set("P-Asserted-Identity", "<" + identity + ">");
    }
}
