package org.mcptt.sip.netty;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslProvider;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509ExtendedTrustManager;
import org.jspecify.annotations.Nullable;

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
    private final @Nullable List<Certificate> trusted;

    /**
     * Throws {@link IllegalArgumentException}, with a message for the user, if a file cannot be used.
     *
     * @param authorities the file of trusted CA certificates. If it is null, servers are checked against Java's default
     * trust store, and clients are not asked for a certificate.
     */
    public Tls(@Nullable Identity identity, @Nullable Path authorities) {
        try {
            trusted = authorities == null ? null : Authorities.read(authorities);
            X509ExtendedTrustManager chains = Authorities.trusting(trusted);
            SslContextBuilder outgoing = SslContextBuilder.forClient()
                    .endpointIdentificationAlgorithm(null)
                    .trustManager(new SipDomainTrustManager(chains));
            if (identity == null) {
                server = null;
            } else {
                File certificate = identity.certificate().toFile();
                outgoing.keyManager(certificate, identity.key().toFile());
                server = build(
                        SslContextBuilder.forServer(certificate, identity.key().toFile())
                                .trustManager(chains)
                                .clientAuth(authorities == null ? ClientAuth.NONE : ClientAuth.OPTIONAL));
            }
            client = build(outgoing);
        } catch (IOException | GeneralSecurityException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    private static SslContext build(SslContextBuilder builder) throws SSLException {
        return builder.sslProvider(SslProvider.JDK)
                .protocols(PROTOCOLS)
                .ciphers(CIPHERS)
                .build();
    }

    /** Returns the server's context as a JDK object, for a server that is not built on Netty. */
    public SSLContext serverContext() {
        return ((JdkSslContext) requireNonNull(server, "a server needs a certificate")).context();
    }

    /** Returns the protocols and ciphers for a server that uses {@link #serverContext}, which does not restrict them. */
    public static SSLParameters serverParameters() {
        return new SSLParameters(CIPHERS.toArray(String[]::new), PROTOCOLS);
    }

    /** Returns sockets for an HTTPS client, which trust the configured authorities as well as Java's trust store. */
    public SSLSocketFactory httpsSockets() {
        try {
            List<Certificate> all =
                    new ArrayList<>(List.of(Authorities.trusting(null).getAcceptedIssuers()));
            all.addAll(requireNonNullElse(trusted, List.of()));
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, new TrustManager[] {Authorities.trusting(all)}, null);
            return context.getSocketFactory();
        } catch (IOException | GeneralSecurityException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    SslHandler accepting(ByteBufAllocator allocator) {
        return requireNonNull(server, "listening on TLS needs a certificate").newHandler(allocator, HANDSHAKES);
    }

    /** The server's certificate must be for {@code domain}. */
    SslHandler connecting(ByteBufAllocator allocator, String domain, int port) {
        SslHandler handler = client.newHandler(allocator, domain.replaceFirst("\\.$", ""), port, HANDSHAKES);
        handler.setHandshakeTimeout(4, TimeUnit.SECONDS);
        return handler;
    }

    /** Returns the names in the peer's certificate, or none if it presented no certificate. */
    static List<String> certifiedNames(SSLSession session) {
        try {
            return CertificateNames.of((X509Certificate) session.getPeerCertificates()[0]);
        } catch (SSLPeerUnverifiedException e) {
            return List.of();
        }
    }
}
