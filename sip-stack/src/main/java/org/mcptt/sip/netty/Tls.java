package org.mcptt.sip.netty;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslProvider;
import java.io.File;
import java.nio.file.Path;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transport.Hop;

/**
 * The TLS configuration. It allows TLS 1.2 and 1.3, and only ciphers with forward secrecy and authenticated encryption.
 */
public final class Tls {
    private static final String[] PROTOCOLS = {"TLSv1.3", "TLSv1.2"};
    private static final List<String> CIPHERS = List.of(
            "TLS_AES_128_GCM_SHA256",
            "TLS_AES_256_GCM_SHA384",
            "TLS_CHACHA20_POLY1305_SHA256",
            "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256",
            "TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384",
            "TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256",
            "TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384");

    /** Handshakes run here, because Netty would otherwise do their cryptography on the threads that relay speech. */
    private static final Executor HANDSHAKES = ForkJoinPool.commonPool();

    /** Our certificate chain and its PKCS #8 key, both in PEM. */
    public record Identity(Path certificate, Path key) {}

    private final @Nullable SslContext server;
    private final SslContext client;

    /**
     * Throws {@link IllegalArgumentException}, with a message for the user, if a file cannot be used.
     *
     * @param authorities the file of trusted CA certificates. If it is null, servers are checked against Java's default
     * trust store, and clients are not asked for a certificate.
     */
    public Tls(@Nullable Identity identity, @Nullable Path authorities) {
        try {
            SslContextBuilder outgoing = SslContextBuilder.forClient().endpointIdentificationAlgorithm("HTTPS");
            if (identity == null) {
                server = null;
            } else {
                File certificate = identity.certificate().toFile();
                outgoing.keyManager(certificate, identity.key().toFile());
                server = build(
                        SslContextBuilder.forServer(certificate, identity.key().toFile())
                                .clientAuth(authorities == null ? ClientAuth.NONE : ClientAuth.OPTIONAL),
                        authorities);
            }
            client = build(outgoing, authorities);
        } catch (SSLException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    private static SslContext build(SslContextBuilder builder, @Nullable Path authorities) throws SSLException {
        if (authorities != null) {
            builder.trustManager(authorities.toFile());
        }
        return builder.sslProvider(SslProvider.JDK)
                .protocols(PROTOCOLS)
                .ciphers(CIPHERS)
                .build();
    }

    /** Returns the server's context as a JDK object, for a server that is not built on Netty. */
    public SSLContext serverContext() {
        return ((JdkSslContext) requireNonNull(server, "a server needs a certificate")).context();
    }

    SslHandler accepting(ByteBufAllocator allocator) {
        return requireNonNull(server, "listening on TLS needs a certificate").newHandler(allocator, HANDSHAKES);
    }

    SslHandler connecting(ByteBufAllocator allocator, Hop hop) {
        SslHandler handler = client.newHandler(allocator, hop.host(), hop.port(), HANDSHAKES);
        handler.setHandshakeTimeout(4, TimeUnit.SECONDS);
        return handler;
    }

    /**
     * Returns the DNS names, IP addresses and SIP domains among the peer's subject alternative names (RFC 5922 7.1).
     */
    static List<String> certifiedNames(SSLSession session) {
        try {
            Collection<List<?>> names =
                    ((X509Certificate) session.getPeerCertificates()[0]).getSubjectAlternativeNames();
            return names == null
                    ? List.of()
                    : names.stream()
                            .filter(name -> Set.of(2, 6, 7).contains(name.get(0)))
                            .map(name -> Uri.canonicalHost(
                                    String.valueOf(name.get(1)).replaceFirst("^sip:", "")))
                            .toList();
        } catch (SSLPeerUnverifiedException | CertificateParsingException e) {
            return List.of();
        }
    }
}
