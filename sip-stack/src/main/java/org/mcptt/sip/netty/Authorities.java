package org.mcptt.sip.netty;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;
import org.jspecify.annotations.Nullable;

/** Reads trusted CA certificates, and makes trust managers of them. */
final class Authorities {
    private static final Pattern PEM = Pattern.compile("-+BEGIN [^-]*CERTIFICATE-+([^-]+)-+END");

    private Authorities() {}

    /** Reads the certificates of a PEM file, and skips whatever else it holds. */
    static List<Certificate> read(Path file) {
        List<Certificate> certificates = new ArrayList<>();
        try {
            for (Matcher block = PEM.matcher(Files.readString(file, ISO_8859_1)); block.find(); ) {
                certificates.add(CertificateFactory.getInstance("X.509")
                        .generateCertificate(
                                new ByteArrayInputStream(Base64.getMimeDecoder().decode(block.group(1)))));
            }
            if (certificates.isEmpty()) {
                throw new CertificateException("it has no certificate in PEM");
            }
        } catch (IOException | CertificateException | IllegalArgumentException e) {
            throw new IllegalArgumentException("File does not contain valid certificates: " + file, e);
        }
        return certificates;
    }

    /** Returns a trust manager for these certificates, or for Java's trust store if they are null. */
    static X509ExtendedTrustManager trusting(@Nullable List<Certificate> certificates)
            throws GeneralSecurityException, IOException {
        KeyStore store = null;
        if (certificates != null) {
            store = KeyStore.getInstance(KeyStore.getDefaultType());
            store.load(null, null);
            for (Certificate certificate : certificates) {
                store.setCertificateEntry(String.valueOf(store.size()), certificate);
            }
        }
        TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init(store);
        return (X509ExtendedTrustManager) factory.getTrustManagers()[0];
    }
}
