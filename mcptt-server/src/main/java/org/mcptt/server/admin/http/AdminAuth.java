package org.mcptt.server.admin.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import java.net.InetAddress;
import java.security.MessageDigest;
import java.util.Objects;
import java.util.Optional;
import org.mcptt.server.admin.AdminException;
import org.mcptt.server.admin.HttpStatus;
import org.mcptt.sip.transport.Addresses;

/** Who may use the API: whoever has the token, or with none, whoever is on this host; but never another site's page. */
record AdminAuth(Optional<String> token) {
    /** Throws the 401 or 403. */
    void admit(HttpExchange http) {
        var headers = http.getRequestHeaders();
        String host = Objects.toString(headers.getFirst("Host"), "localhost");
        String origin = headers.getFirst("Origin");
        String site = Objects.toString(headers.getFirst("Sec-Fetch-Site"), "none");
        boolean ownPage = site.equals("same-origin");
        if (!ownPage
                && (!site.equals("none")
                        || (origin != null
                                && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(host)))) {
            throw new AdminException(HttpStatus.FORBIDDEN, "a page from another origin may not use this");
        }
        if (token.isEmpty()) {
            // A name that its owner points at 127.0.0.1 would make that owner's page one of our own origin.
            String name = host.replaceFirst(":\\d*$", "").replaceAll("[\\[\\]]", "");
            if (!name.equalsIgnoreCase("localhost")
                    && Addresses.literal(name)
                            .filter(InetAddress::isLoopbackAddress)
                            .isEmpty()) {
                throw new AdminException(
                        HttpStatus.FORBIDDEN, "without admin.token, the Host must be localhost or a loopback address");
            }
            return;
        }
        String given = Objects.toString(headers.getFirst("Authorization"), "");
        if (!given.regionMatches(true, 0, "Bearer ", 0, 7)
                || !MessageDigest.isEqual(
                        given.substring(7).strip().getBytes(UTF_8), token.get().getBytes(UTF_8))) {
            http.getResponseHeaders().set("WWW-Authenticate", "Bearer");
            throw new AdminException(
                    HttpStatus.UNAUTHORIZED,
                    given.isEmpty() ? "the admin token is needed" : "the admin token is wrong");
        }
    }

    @Override
    public String toString() {
        return "Gate";
    }
}
