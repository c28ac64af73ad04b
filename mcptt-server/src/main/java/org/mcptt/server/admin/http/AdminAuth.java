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

/**
 * Authorises requests to the admin API. A request needs the bearer token if one is configured; without a token the API
 * listens only on loopback. Cross-origin requests from a browser are always refused.
 */
record AdminAuth(Optional<String> token) {
    /** Throws an {@link AdminException} (401 or 403) unless the request is allowed. */
    void authorise(HttpExchange http) {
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
            // This prevents DNS rebinding: a page whose host name resolves to 127.0.0.1 would count as same-origin.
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

    /** Leaves out the token, so that it is never printed. */
    @Override
    public String toString() {
        return "AdminAuth";
    }
}
