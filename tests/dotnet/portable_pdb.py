"""Gives an assembly a portable PDB, which Debian's mcs cannot write.

It describes the second method: IL offset 0 is at line 10, column 5 of src/first.cs, a hidden point
follows, and offset 2 and later are at line 7, column 9. Its local 0 is named "numbers".
"""
import struct
import sys
from pathlib import Path

ID = bytes(range(16))
DOCUMENT, METHOD_DEBUG, LOCAL_SCOPE, LOCAL_VARIABLE = 0x30, 0x31, 0x32, 0x33
METHOD = 0x06


def padded(data: bytes) -> bytes:
    return data + bytes(-len(data) % 4)


def signed(number: int) -> int:
    return (number << 1 | (number < 0)) & 0x7f


def metadata(streams: dict[str, bytes]) -> bytes:
    root = b"BSJB" + struct.pack("<HHII", 1, 1, 0, 12) + b"PDB v1.0\0\0\0\0"
    root += struct.pack("<HH", 0, len(streams))
    names = {name: padded(name.encode() + b"\0") for name in streams}
    offset = len(root) + sum(8 + len(name) for name in names.values())
    for name, stream in streams.items():
        root += struct.pack("<II", offset, len(stream)) + names[name]
        offset += len(stream)
    return root + b"".join(streams.values())


def pdb(pdb_id: bytes) -> bytes:
    blobs = bytearray(b"\0")

    def blob(data: bytes) -> int:
        blobs.extend(bytes([len(data)]) + data)
        return len(blobs) - len(data) - 1

    name = blob(bytes([ord("/"), blob(b"src"), blob(b"first.cs")]))
    points = blob(bytes([0, 0, 0, 1, 10, 5, 1, 0, 0, 1, 0, 1, signed(-3), signed(4)]))
    rows = {DOCUMENT: struct.pack("<4H", name, 0, 0, 0),
            METHOD_DEBUG: struct.pack("<4H", 0, 0, 1, points),
            LOCAL_SCOPE: struct.pack("<4H2I", 2, 0, 1, 1, 0, 100),
            LOCAL_VARIABLE: struct.pack("<3H", 0, 0, 1)}
    tables = struct.pack("<I4BQQ", 0, 2, 0, 0, 1, sum(1 << table for table in rows), 0)
    tables += struct.pack("<4I", 1, 2, 1, 1) + b"".join(rows.values())
    return metadata({"#Pdb": pdb_id + struct.pack("<IIQI", 0, 0, 1 << METHOD, 2),
                     "#~": padded(tables), "#Strings": padded(b"\0numbers\0"),
                     "#Blob": padded(bytes(blobs))})


def attach(assembly: Path, pdb_id: bytes = ID) -> Path:
    """Writes the PDB, and a debug directory into the padding of the assembly's last section."""
    image = bytearray(assembly.read_bytes())
    header, = struct.unpack_from("<I", image, 0x3c)
    count, optional_size = struct.unpack_from("<H12xH", image, header + 6)
    last = header + 24 + optional_size + 40 * (count - 1)
    address, size, start = struct.unpack_from("<III", image, last + 12)
    at = size - 64
    image[start + at:start + at + 48] = struct.pack("<12xIIII", 2, 20, 0, start + at + 28) \
        + b"RSDS" + ID
    struct.pack_into("<II", image, header + 24 + 96 + 8 * 6, address + at, 28)
    assembly.write_bytes(image)
    assembly.with_suffix(".pdb").write_bytes(pdb(pdb_id))
    return assembly.with_suffix(".pdb")


if __name__ == "__main__":
    attach(Path(sys.argv[1]))
