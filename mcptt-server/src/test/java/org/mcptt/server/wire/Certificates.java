package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** Self-signed certificates from the JDK's keytool, each made once for all tests. */
enum Certificates {
    ORG("dns:mcptt.example.org,ip:127.0.0.2"),
    NET("dns:mcptt.example.net,ip:127.0.0.3"),
    /** This certificate is trusted, but has the wrong name. */
    OTHER("dns:other.example.com"),
    /** This certificate has the right names, but is not trusted. */
    FORGED("dns:mcptt.example.org,ip:127.0.0.2,dns:mcptt.example.net,ip:127.0.0.3");

    private static final String PASSWORD = "test-only";
    private static final Map<Certificates, KeyStore> STORES = new ConcurrentHashMap<>();

    private final String names;

    Certificates(String names) {
        this.names = names;
    }

    /** The value of {@code sip.tls} for a server with this certificate. */
    String section(Site site) throws Exception {
        Path certificate = Tools.write(site.folder().resolve(this + ".pem"), pem(site));
        Path key = Tools.write(
                site.folder().resolve(this + ".key"),
                pem(
                        "PRIVATE KEY",
                        store(site).getKey("key", PASSWORD.toCharArray()).getEncoded()));
        return "{certificate: '" + certificate + "', key: '" + key + "', authorities: '" + authorities(site) + "'}";
    }

    static Path authorities(Site site) throws Exception {
        return Tools.write(site.folder().resolve("authorities.pem"), ORG.pem(site) + NET.pem(site) + OTHER.pem(site));
    }

    /** Returns a JDK TLS context that trusts this certificate and presents {@code own}, if that is given. */
    SSLContext trustedBy(Optional<Certificates> own, Site site) throws Exception {
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(store(site));
        KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
        keys.init(own.isPresent() ? own.get().store(site) : null, PASSWORD.toCharArray());
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
        return context;
    }

    private String pem(Site site) throws Exception {
        return pem("CERTIFICATE", store(site).getCertificate("key").getEncoded());
    }

    private static String pem(String label, byte[] der) {
        return "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
                .formatted(label, Base64.getMimeEncoder().encodeToString(der));
    }

    private KeyStore store(Site site) throws Exception {
        if (!STORES.containsKey(this)) {
            Path file = site.folder().resolve(this + ".p12");
            List<String> command = new ArrayList<>(List.of(Tools.jdk("keytool"), "-J-XX:TieredStopAtLevel=1"));
            command.addAll(List.of("-genkeypair", "-alias", "key", "-keyalg", "EC", "-dname", "CN=" + this));
            command.addAll(List.of("-ext", "san=" + names, "-keystore", file.toString(), "-storepass", PASSWORD));
            Tools.Result result = Tools.run(site.folder(), command);
            assertThat(result.exit()).as(result.output()).isZero();
            STORES.put(this, KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray()));
        }
        return STORES.get(this);
    }
}
