// A fault is a finding only if it leaves the entry.
using System;
using static System.Diagnostics.Debug;

public static class Exceptions
{
    sealed class Resource : IDisposable
    {
        public bool IsDisposed;

        public void Dispose() => IsDisposed = true;
    }

    static int At(int index) => new int[2][index];

    static int AtEscaping(int index) => new int[2][index]; // expect: out-of-bounds

    public static void ThrownOnPurpose(int value)
    {
        if (value < 0)
            throw new ArgumentOutOfRangeException("value");
        if (value == 0)
            throw new NullReferenceException("on purpose");
    }

    public static int Caught(int index)
    {
        try {
            return At(index);
        } catch (IndexOutOfRangeException) {
            return -1;
        }
    }

    public static int Wrapped(int index)
    {
        try {
            return At(index);
        } catch (Exception cause) {
            throw new InvalidOperationException("no such index", cause);
        }
    }

    public static int WrongHandler(int index)
    {
        try {
            return AtEscaping(index);
        } catch (NullReferenceException) {
            return -1;
        }
    }

    public static int Rethrown(int index)
    {
        try {
            return new int[2][index]; // expect: out-of-bounds
        } catch {
            throw;
        }
    }

    public static void Order(bool throws)
    {
        int log = 0;
        try {
            try {
                try {
                    if (throws)
                        throw new FormatException();
                    goto done;
                } finally {
                    log = 10 * log + 1;
                }
            } catch (ArgumentException) {
                log = 9;
            } finally {
                log = 10 * log + 2;
            }
        } catch (SystemException) {
            log = 10 * log + 3;
        }
    done:
        Assert(log == (throws ? 123 : 12));
    }

    public static void Using(int index)
    {
        var resource = new Resource();
        try {
            using (resource)
                At(index);
        } catch (IndexOutOfRangeException) {
        }
        Assert(resource.IsDisposed);
    }

    public static int Filtered(int index)
    {
        try {
            return At(index);
        } catch (IndexOutOfRangeException) when (index < 0) {
            return -1;
        } catch (IndexOutOfRangeException) when (index >= 2) {
            return -2;
        }
    }

    public static int FilteredFaulty(int index)
    {
        try {
            return new int[2][index]; // expect: out-of-bounds
        } catch (IndexOutOfRangeException) when (index < 0 || index > 2) {
            return -1;
        }
    }

    public static int FaultInFinally(bool throws)
    {
        int[] late = null;
        try {
            if (throws)
                throw new FormatException();
            late = new int[1];
            return 0;
        } finally {
            late[0] = 1; // expect: null-deref
        }
    }

    public static void CallbackMayThrow(Action callback)
    {
        int[] late = null;
        try {
            callback();
            late = new int[1];
        } catch (FormatException) {
            late[0] = 1; // expect: null-deref
        }
    }
}
