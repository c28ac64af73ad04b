package org.mcptt.sip.testing;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.util.Base64;
import java.util.HexFormat;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;
import org.mcptt.sip.netty.Tls;
import org.mcptt.sip.transport.Addresses;

/** Writes self-signed certificates (RFC 5280 4.1). It encodes them itself, because keytool takes a second for each. */
public final class SelfSigned {
    private static final int SEQUENCE = 0x30;
    private static final byte[] VERSION_3 = HexFormat.of().parseHex("a003020102");
    private static final byte[] SERIAL_NUMBER = HexFormat.of().parseHex("020101");
    private static final byte[] ECDSA_WITH_SHA256 = HexFormat.of().parseHex("300a06082a8648ce3d040302");
    private static final byte[] SUBJECT_ALT_NAME = HexFormat.of().parseHex("0603551d11");

    private SelfSigned() {}

    /** Writes a certificate and its key. Each alternative name begins with {@code dns:}, {@code uri:}, {@code ip:} or {@code email:}. */
    public static Tls.Identity write(Path folder, String commonName, String... alternatives)
            throws GeneralSecurityException, IOException {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
        generator.initialize(256);
        KeyPair keys = generator.generateKeyPair();
        byte[] subject = new X500Principal("CN=" + commonName + ",O=Test").getEncoded();
        byte[] names = der(
                SEQUENCE, Stream.of(alternatives).map(SelfSigned::alternative).toArray(byte[][]::new));
        byte[] signed = der(
                SEQUENCE,
                VERSION_3,
                SERIAL_NUMBER,
                ECDSA_WITH_SHA256,
                subject,
                der(
                        SEQUENCE,
                        der(0x17, "000101000000Z".getBytes(US_ASCII)),
                        der(0x18, "99991231235959Z".getBytes(US_ASCII))),
                subject,
                keys.getPublic().getEncoded(),
                alternatives.length == 0
                        ? new byte[0]
                        : der(0xA3, der(SEQUENCE, der(SEQUENCE, SUBJECT_ALT_NAME, der(0x04, names)))));
        Signature signature = Signature.getInstance("SHA256withECDSA");
        signature.initSign(keys.getPrivate());
        signature.update(signed);
        return new Tls.Identity(
                pem(
                        folder,
                        "CERTIFICATE",
                        der(SEQUENCE, signed, ECDSA_WITH_SHA256, der(0x03, new byte[1], signature.sign()))),
                pem(folder, "PRIVATE KEY", keys.getPrivate().getEncoded()));
    }

    private static byte[] alternative(String name) {
        String[] parts = name.split(":", 2);
        return switch (parts[0]) {
            case "email" -> der(0x81, parts[1].getBytes(US_ASCII));
            case "dns" -> der(0x82, parts[1].getBytes(US_ASCII));
            case "uri" -> der(0x86, parts[1].getBytes(US_ASCII));
            case "ip" -> der(0x87, Addresses.parse(parts[1]).getAddress());
            default -> throw new IllegalArgumentException(name);
        };
    }

    private static byte[] der(int tag, byte[]... parts) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        int length = Stream.of(parts).mapToInt(part -> part.length).sum();
        out.write(tag);
        if (length > 0xFF) {
            out.write(0x82);
            out.write(length >> 8);
        } else if (length > 0x7F) {
            out.write(0x81);
        }
        out.write(length);
        Stream.of(parts).forEach(out::writeBytes);
        return out.toByteArray();
    }

    private static Path pem(Path folder, String label, byte[] der) throws IOException {
        return Files.writeString(
                Files.createTempFile(folder, "test", ".pem"),
                "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
                        .formatted(label, Base64.getMimeEncoder().encodeToString(der)));
    }
}
