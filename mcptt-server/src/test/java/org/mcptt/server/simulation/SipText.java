package org.mcptt.server.simulation;

import java.util.List;
import java.util.StringJoiner;

/** A SIP message as plain text. It is read without the server's parsers, so that it cannot share their bugs. */
final class SipText {
    final String text;

    /** The status code, or 0 for a request. */
    final int status;

    /** The method in the CSeq header. */
    final String method;

    final String sequence;
    final String callId;
    final String branch;

    SipText(String text) {
        this.text = text;
        this.status = text.startsWith("SIP/2.0 ") ? Integer.parseInt(text, 8, 11, 10) : 0;
        String cseq = header("CSeq");
        this.sequence = cseq.substring(0, cseq.indexOf(' '));
        this.method = cseq.substring(sequence.length() + 1);
        this.callId = header("Call-ID");
        this.branch = between(";branch=", ";\r");
    }

    static String id(String name) {
        return "sip:" + name + "@mcptt.example.org";
    }

    static String publicIdentity(String name) {
        return "sip:" + name + "@ims.example.org";
    }

    static String number(String name) {
        return "+1555010" + UserProfile.NAMES.indexOf(name);
    }

    /** Returns the user part of a URI, or an empty string if it has none. */
    static String nameIn(String uri) {
        int at = uri.indexOf('@');
        return at < 0 ? "" : uri.substring(uri.indexOf(':') + 1, at);
    }

    boolean isRequest(String name) {
        return status == 0 && method.equals(name);
    }

    /** Returns whether this re-INVITE offers a call over a pre-established session. An emergency call never does. */
    boolean isRingingReinvite() {
        return !element("session-type").isEmpty() && element("emergency-ind").isEmpty();
    }

    boolean isInitial() {
        return !header("To").contains(";tag=");
    }

    String transaction() {
        return branch + method;
    }

    String uri() {
        return between(" ", " ");
    }

    /** Returns the header's value. Like the next two methods, it returns an empty string for what is absent. */
    String header(String name) {
        return between("\n" + name + ": ", "\r");
    }

    String contact() {
        String contact = header("Contact");
        return contact.isEmpty() ? "" : contact.substring(1, contact.indexOf('>'));
    }

    /** Returns the text of an XML element, or of the element that it wraps. */
    String element(String name) {
        int start = text.indexOf("<" + name);
        if (start < 0) {
            return "";
        }
        int end = text.indexOf("</", start);
        return text.substring(text.lastIndexOf('>', end) + 1, end);
    }

    /** Returns the port of the SDP's {@code audio} or {@code application} stream, or 0 if there is none. */
    int port(String stream) {
        String port = between("\nm=" + stream + " ", " ");
        return port.isEmpty() ? 0 : Integer.parseInt(port);
    }

    /** Returns the status and any MCPTT warning code, for example {@code 403_107}. */
    String outcome() {
        String warning = header("Warning");
        int quote = warning.indexOf('"');
        return status
                + (quote >= 0 && Character.isDigit(warning.charAt(quote + 1))
                        ? "_" + warning.substring(quote + 1, quote + 4)
                        : "");
    }

    /** Returns the text after the first {@code before}, up to any of the given characters. */
    String between(String before, String anyOf) {
        int start = text.indexOf(before);
        if (start < 0) {
            return "";
        }
        start += before.length();
        int end = start;
        while (anyOf.indexOf(text.charAt(end)) < 0) {
            end++;
        }
        return text.substring(start, end);
    }

    /** Formats the message as one line of the call flow. */
    @Override
    public String toString() {
        StringJoiner line = new StringJoiner(" ");
        line.add(status == 0 ? method : outcome().replace('_', '/') + " " + method)
                .add(sequence)
                .add("[" + callId + "]");
        for (String name : List.of("Answer-Mode", "Priv-Answer-Mode", "Refer-To", "Replaces", "Reason")) {
            if (!header(name).isEmpty()) {
                line.add(name + "=" + header(name));
            }
        }
        for (String name : List.of("request-type", "mcptt-calling-user-id", "mcptt-called-party-id", "emergency-ind")) {
            if (!element(name).isEmpty()) {
                line.add(name + "=" + element(name));
            }
        }
        return line + (port("audio") == 0 ? "" : " audio=" + port("audio") + " " + SpeechFormat.in(this));
    }
}
