package org.mcptt.server.simulation;

import java.util.List;

/**
 * Sends the third-party REGISTER requests that the core would send for one handset. The seed chooses whether they enclose
 * the handset's own REGISTER, what its contacts look like, and whether it has an implicit registration set.
 */
final class HandsetRegistration {
    private static final String MCPTT = ";+g.3gpp.mcptt";
    private static final String MCDATA = ";+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcdata\"";
    private static final String REMOVED = ";expires=0";
    private static final int SECONDS = 3600;

    private final Handset handset;
    private final SeededRandom random;
    private final boolean namesContacts;
    private final String instance;
    private final List<String> identities;
    private int port = 5060;
    private int sequence;

    /** Whether the last change has been confirmed. Contacts change only then, so that changes cannot overtake. */
    private boolean settled;

    private boolean left;

    HandsetRegistration(Handset handset) {
        this.handset = handset;
        this.random = handset.random;
        this.namesContacts = random.chance(70);
        this.instance = random.chance(50) ? ";+sip.instance=\"<urn:sim:" + handset.name + ">\"" : "";
        String number = SipText.number(handset.name);
        this.identities = random.chance(50)
                ? List.of(SipText.publicIdentity(handset.name))
                : List.of(
                        SipText.publicIdentity(handset.name),
                        "tel:" + number,
                        "sip:" + number + "@ims.example.org;user=phone");
    }

    /** Returns the identity that the core asserts for a request, which may be any of the set. */
    String assertedIdentity() {
        return random.pick(identities);
    }

    void register() {
        send(SECONDS, random.chance(30) ? List.of(dataContact(), contact()) : List.of(contact()), () -> settled = true);
    }

    void deregister() {
        left = true;
        send(0, List.of(contact() + REMOVED), () -> {});
    }

    /** Changes the contacts in a way that leaves the handset registered. */
    void change() {
        if (!settled || left) {
            return;
        }
        settled = false;
        Runnable settle = () -> settled = true;
        if (random.chance(30)) {
            send(SECONDS, List.of(dataContact() + (random.chance(50) ? REMOVED : "")), settle);
            return;
        }
        String old = contact() + REMOVED;
        port++;
        switch (random.below(3)) {
            case 0 -> send(SECONDS, List.of(contact(), old), settle);
            case 1 -> send(SECONDS, List.of(old, contact()), settle);
            default -> send(SECONDS, List.of(contact()), () -> send(SECONDS, List.of(old), settle));
        }
    }

    private String contact() {
        return "<sip:" + handset.name + "@10.0.0.1:" + port + ">" + MCPTT + instance;
    }

    private String dataContact() {
        return "<sip:data@10.0.0.1>" + MCDATA + instance;
    }

    private void send(int seconds, List<String> contacts, Runnable confirmed) {
        String set = identities.size() == 1
                ? ""
                : "P-Associated-URI: <" + identities.get(0) + ">, <" + identities.get(1) + ">\r\n";
        String own = "REGISTER sip:ims.example.org SIP/2.0\r\nCall-ID: " + handset.name + "\r\nCSeq: " + ++sequence
                + " REGISTER\r\nContact: " + String.join(random.chance(50) ? ", " : "\r\nContact: ", contacts)
                + "\r\n" + MessageContent.NONE;
        String rest = "Expires: " + seconds + "\r\n" + set
                + (namesContacts ? MessageContent.of("message/sip", own) : MessageContent.NONE);
        handset.sip.send(handset.initialRequest("REGISTER", handset.sip.token(), rest), response -> {
            if (response.status == 200) {
                confirmed.run();
            }
        });
    }
}
