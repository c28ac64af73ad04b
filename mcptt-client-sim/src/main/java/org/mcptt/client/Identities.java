package org.mcptt.client;

import org.mcptt.sip.message.Uri;

/**
 * Validates MCPTT IDs and public identities that a user has typed, and expands short forms to URIs.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class Identities {
    private Identities() {}

    /**
     * Expands a short form: {@code bob} becomes {@code sip:bob@domain}, {@code bob@example.org} gets the {@code sip:}
     * scheme, and {@code +15550100} becomes a {@code tel:} URI. Throws {@link IllegalArgumentException}, with a message
     * for the user, if the text is invalid.
     */
    public static Uri expand(String typed, String domain) {
        String text = typed.strip();
        if (!text.matches("(?is)(sips?|tel):.*")) {
            text = text.contains("@")
                    ? "sip:" + text
                    : text.startsWith("+") ? "tel:" + text : "sip:" + text + "@" + Uri.bracketed(domain);
        }
        return Uri.tryParse(text)
                .filter(uri -> !uri.user().isEmpty() && !uri.text().matches("(?s)[^:]*:[^@]*:[^@]*@.*"))
                .orElseThrow(() -> new IllegalArgumentException("'" + typed
                        + "' is not a user; write a name such as bob, or a URI such as sip:bob@mcptt.example.org"));
    }

    /** Returns the text unchanged if {@link #expand} accepts it, and otherwise throws the same exception. */
    public static String checked(String typed) {
        var unused = expand(typed, "example.org");
        return typed;
    }

    static String domain(String typed) {
        return Uri.tryParse("sip:" + typed.strip())
                .filter(uri -> uri.user().isEmpty()
                        && uri.port() < 0
                        && uri.parameters().items().isEmpty())
                .map(Uri::host)
                .orElseThrow(() -> new IllegalArgumentException("'" + typed + "' is not a domain name"));
    }
}
