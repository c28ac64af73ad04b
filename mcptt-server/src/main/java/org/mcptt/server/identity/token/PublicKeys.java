package org.mcptt.server.identity.token;

import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import java.io.ByteArrayInputStream;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.cert.CertificateFactory;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.X509EncodedKeySpec;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses an identity server's public keys. PEM is parsed here, because Nimbus would need Bouncy Castle for it. */
public final class PublicKeys {
    private static final Pattern PEM = Pattern.compile("-----BEGIN (PUBLIC KEY|CERTIFICATE)-----([^-]+)-----END");

    private PublicKeys() {}

    /**
     * Parses a JWK set, a JWK, or PEM public keys and certificates. Throws {@link IllegalArgumentException} if the text
     * has no key.
     */
    public static List<JWK> parse(String text) {
        List<JWK> keys = new ArrayList<>();
        try {
            if (text.strip().startsWith("{")) {
                JWKSet set = text.contains("\"keys\"") ? JWKSet.parse(text) : new JWKSet(JWK.parse(text));
                keys.addAll(set.toPublicJWKSet().getKeys());
            }
            for (Matcher block = PEM.matcher(text); block.find(); ) {
                keys.add(jwk(decode(block.group(1), Base64.getMimeDecoder().decode(block.group(2)))));
            }
        } catch (ParseException | GeneralSecurityException e) {
            throw new IllegalArgumentException("a key in the file cannot be read", e);
        }
        if (keys.isEmpty()) {
            throw new IllegalArgumentException(
                    "the file holds no public key: give a JWK set, or PEM public keys or certificates");
        }
        return keys;
    }

    private static PublicKey decode(String label, byte[] der) throws GeneralSecurityException {
        if (label.equals("CERTIFICATE")) {
            return CertificateFactory.getInstance("X.509")
                    .generateCertificate(new ByteArrayInputStream(der))
                    .getPublicKey();
        }
        try {
            return KeyFactory.getInstance("RSA").generatePublic(new X509EncodedKeySpec(der));
        } catch (InvalidKeySpecException notRsa) {
            return KeyFactory.getInstance("EC").generatePublic(new X509EncodedKeySpec(der));
        }
    }

    private static JWK jwk(PublicKey key) throws InvalidKeySpecException {
        if (key instanceof RSAPublicKey rsa) {
            return new RSAKey.Builder(rsa).build();
        }
        if (key instanceof ECPublicKey ec) {
            return new ECKey.Builder(Curve.forECParameterSpec(ec.getParams()), ec).build();
        }
        throw new InvalidKeySpecException("neither RSA nor EC");
    }
}
