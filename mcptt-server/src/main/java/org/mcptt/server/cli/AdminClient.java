package org.mcptt.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.Optional;
import java.util.StringJoiner;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.config.OperationsSettings;
import org.mcptt.sip.netty.Tls;
import org.mcptt.sip.transport.Addresses;

/**
 * The HTTP client that the {@code admin} commands use to reach a running server. It reports every failure as an
 * {@link AdminFailure}.
 * @param trusted a PEM file of certificates to trust in place of Java's own
 * @param pinned whether to accept only the first certificate in that file, whatever host name is used
 */
record AdminClient(String url, Optional<String> token, Optional<Path> trusted, boolean pinned) {
    static final ObjectMapper JSON = new ObjectMapper();
    private static final int TIMEOUT_MS = 3000;

    /** The read timeout for a change, which may wait for the disk, and for a query that may read all CDRs. */
    private static final int SLOW_REQUEST_TIMEOUT_MS = 300_000;

    /** Creates a client for the server that this configuration describes, which must run on this host. */
    static AdminClient of(OperationsSettings operations) {
        OperationsSettings.Admin admin = operations
                .admin()
                .orElseThrow(() ->
                        new AdminFailure(2, operations.file() + " has no admin.listen, so its server cannot be asked"))
                .value();
        InetSocketAddress address = admin.address().getAddress().isAnyLocalAddress()
                ? new InetSocketAddress(
                        InetAddress.getLoopbackAddress(), admin.address().getPort())
                : admin.address();
        return new AdminClient(
                (admin.identity().isPresent() ? "https://" : "http://") + Addresses.text(address),
                admin.token(),
                admin.identity().map(Tls.Identity::certificate),
                true);
    }

    static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    /** Builds a query string from alternating names and values. A pair whose value is null is left out. */
    static String query(@Nullable Object... pairs) {
        StringJoiner query = new StringJoiner("&", "?", "");
        for (int i = 0; i < pairs.length; i += 2) {
            if (pairs[i + 1] != null) {
                query.add(pairs[i] + "=" + encode(String.valueOf(pairs[i + 1])));
            }
        }
        return query.toString();
    }

    JsonNode request(String method, String path, @Nullable JsonNode body) {
        ByteArrayOutputStream response = new ByteArrayOutputStream();
        fetch(method, path, body, response);
        try {
            return JSON.readTree(response.toByteArray());
        } catch (IOException e) {
            throw new AdminFailure(1, url + " does not answer as this server does");
        }
    }

    void fetch(String method, String path, @Nullable JsonNode body, OutputStream to) {
        try {
            HttpURLConnection http = open(method, path);
            if (body != null) {
                http.setDoOutput(true);
                http.setRequestProperty("Content-Type", "application/json");
                http.getOutputStream().write(JSON.writeValueAsBytes(body));
            }
            int status = http.getResponseCode();
            try (InputStream response = status == 200 ? http.getInputStream() : http.getErrorStream()) {
                if (status != 200) {
                    throw new AdminFailure(
                            status / 100 == 4 ? 2 : 1, reason(response).orElse(url + " answered " + status));
                }
                copy(response, to);
            }
        } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
            throw new AdminFailure(1, "no answer from " + url + " (" + e.getMessage() + "); is the server running?");
        }
    }

    /** Copies the response. A failure to write it is a local error (exit code 2), not the server's. */
    private static void copy(InputStream response, OutputStream to) throws IOException {
        byte[] buffer = new byte[16 * 1024];
        for (int length = response.read(buffer); length >= 0; length = response.read(buffer)) {
            try {
                to.write(buffer, 0, length);
            } catch (IOException e) {
                throw new AdminFailure(2, "cannot write the answer: " + e.getMessage());
            }
            if (to instanceof PrintStream printed && printed.checkError()) {
                throw new AdminFailure(2, "cannot write the answer: the output is full or closed");
            }
        }
    }

    HttpURLConnection open(String method, String path) throws IOException, GeneralSecurityException {
        HttpURLConnection http =
                (HttpURLConnection) URI.create(url + path).toURL().openConnection(Proxy.NO_PROXY);
        http.setRequestMethod(method);
        http.setInstanceFollowRedirects(false);
        http.setConnectTimeout(TIMEOUT_MS);
        http.setReadTimeout(
                !method.equals("GET") || path.startsWith("/api/records") ? SLOW_REQUEST_TIMEOUT_MS : TIMEOUT_MS);
        token.ifPresent(secret -> http.setRequestProperty("Authorization", "Bearer " + secret));
        if (http instanceof HttpsURLConnection https && trusted.isPresent()) {
            trust(https, trusted.get());
        }
        return http;
    }

    private void trust(HttpsURLConnection https, Path file) throws IOException, GeneralSecurityException {
        KeyStore anchors = KeyStore.getInstance(KeyStore.getDefaultType());
        anchors.load(null, null);
        try (InputStream pem = Files.newInputStream(file)) {
            for (var certificate : CertificateFactory.getInstance("X.509").generateCertificates(pem)) {
                if (!pinned || anchors.size() == 0) {
                    anchors.setCertificateEntry("certificate-" + anchors.size(), certificate);
                }
            }
        }
        TrustManagerFactory managers = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        managers.init(anchors);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, managers.getTrustManagers(), null);
        https.setSSLSocketFactory(context.getSocketFactory());
        if (pinned) {
            https.setHostnameVerifier((host, session) -> {
                try {
                    return anchors.getCertificateAlias(session.getPeerCertificates()[0]) != null;
                } catch (IOException | GeneralSecurityException e) {
                    return false;
                }
            });
        }
    }

    private static Optional<String> reason(@Nullable InputStream error) {
        try {
            return error == null
                    ? Optional.empty()
                    : Optional.ofNullable(JSON.readTree(error).path("error").textValue());
        } catch (IOException notJson) {
            return Optional.empty();
        }
    }

    /** Leaves out the token, so that it is never printed. */
    @Override
    public String toString() {
        return url;
    }
}
