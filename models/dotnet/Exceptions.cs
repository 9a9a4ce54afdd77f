// The exceptions that the runtime and the models throw, and the common ones of user code. Only
// their classes matter, so they keep neither message nor cause.
using Memprove;
using static Memprove.Runtime;

namespace System
{
    public class Exception
    {
        public Exception() { }
        public Exception(string message) { }
        public Exception(string message, Exception cause) { }
        public virtual string Message => Memprove.Text.Unknown(0);
        public override string ToString() => Memprove.Text.Unknown(1);
        public Exception InnerException => Intrinsic.Vague<Exception>();
    }

    public class SystemException : Exception
    {
        public SystemException() { }
        public SystemException(string message) { }
        public SystemException(string message, Exception cause) { }
    }

    public class ApplicationException : Exception
    {
        public ApplicationException() { }
        public ApplicationException(string message) { }
        public ApplicationException(string message, Exception cause) { }
    }

    public class NullReferenceException : SystemException
    {
        public NullReferenceException() { }
        public NullReferenceException(string message) { }
        public NullReferenceException(string message, Exception cause) { }
    }

    public sealed class IndexOutOfRangeException : SystemException
    {
        public IndexOutOfRangeException() { }
        public IndexOutOfRangeException(string message) { }
        public IndexOutOfRangeException(string message, Exception cause) { }
    }

    public class InvalidCastException : SystemException
    {
        public InvalidCastException() { }
        public InvalidCastException(string message) { }
        public InvalidCastException(string message, Exception cause) { }
    }

    public class ArrayTypeMismatchException : SystemException
    {
        public ArrayTypeMismatchException() { }
        public ArrayTypeMismatchException(string message) { }
        public ArrayTypeMismatchException(string message, Exception cause) { }
    }

    public class RankException : SystemException
    {
        public RankException() { }
        public RankException(string message) { }
        public RankException(string message, Exception cause) { }
    }

    public class OutOfMemoryException : SystemException
    {
        public OutOfMemoryException() { }
        public OutOfMemoryException(string message) { }
        public OutOfMemoryException(string message, Exception cause) { }
    }

    public class ArithmeticException : SystemException
    {
        public ArithmeticException() { }
        public ArithmeticException(string message) { }
        public ArithmeticException(string message, Exception cause) { }
    }

    public class OverflowException : ArithmeticException
    {
        public OverflowException() { }
        public OverflowException(string message) { }
        public OverflowException(string message, Exception cause) { }
    }

    public class DivideByZeroException : ArithmeticException
    {
        public DivideByZeroException() { }
        public DivideByZeroException(string message) { }
        public DivideByZeroException(string message, Exception cause) { }
    }

    public class ArgumentException : SystemException
    {
        public ArgumentException() { }
        public ArgumentException(string message) { }
        public ArgumentException(string message, Exception cause) { }
        public ArgumentException(string message, string name) { }

        public static void ThrowIfNullOrEmpty(string value, string name)
        {
            ArgumentNullException.ThrowIfNull(value, name);
            if (value.Length == 0)
                throw new ArgumentException();
        }

        public static void ThrowIfNullOrWhiteSpace(string value, string name)
        {
            ArgumentNullException.ThrowIfNull(value, name);
            if (string.IsNullOrWhiteSpace(value))
                throw new ArgumentException();
        }
    }

    public class ArgumentNullException : ArgumentException
    {
        public ArgumentNullException() { }
        public ArgumentNullException(string message) { }
        public ArgumentNullException(string message, Exception cause) { }
        public ArgumentNullException(string name, string message) { }

        public static void ThrowIfNull(object value, string name)
        {
            if (value == null)
                throw new ArgumentNullException();
        }

        public static unsafe void ThrowIfNull(void* value, string name)
        {
            if (value == null)
                throw new ArgumentNullException();
        }
    }

    public class ArgumentOutOfRangeException : ArgumentException
    {
        public ArgumentOutOfRangeException() { }
        public ArgumentOutOfRangeException(string message) { }
        public ArgumentOutOfRangeException(string message, Exception cause) { }
        public ArgumentOutOfRangeException(string name, string message) { }
        public ArgumentOutOfRangeException(string name, object value, string message) { }

        static void ThrowIf(bool fails)
        {
            if (fails)
                throw new ArgumentOutOfRangeException();
        }

        static T Zero<T>()
        {
            if (!Intrinsic.IsInteger<T>() && !Intrinsic.IsFloat<T>())
                Primitive.unsupported("a guard on a sign is supported only for primitive numbers");
            return default(T);
        }

        // A float's sign is its first bit, also in -0 and NaN.
        static bool IsNegative<T>(T value) =>
            Intrinsic.IsFloat<T>()
                ? Intrinsic.Same<T, ulong>(value) >> (8 * Intrinsic.SizeOf<T>() - 1) != 0
                : IsLess(value, Zero<T>());

        public static void ThrowIfZero<T>(T value, string name) => ThrowIf(Equal(value, Zero<T>()));
        public static void ThrowIfNegative<T>(T value, string name) => ThrowIf(IsNegative(value));
        public static void ThrowIfNegativeOrZero<T>(T value, string name) =>
            ThrowIf(IsNegative(value) || Equal(value, Zero<T>()));
        public static void ThrowIfEqual<T>(T value, T other, string name) =>
            ThrowIf(Equal(value, other));
        public static void ThrowIfNotEqual<T>(T value, T other, string name) =>
            ThrowIf(!Equal(value, other));
        public static void ThrowIfLessThan<T>(T value, T other, string name) =>
            ThrowIf(IsLess(value, other));
        public static void ThrowIfLessThanOrEqual<T>(T value, T other, string name) =>
            ThrowIf(!IsLess(other, value));
        public static void ThrowIfGreaterThan<T>(T value, T other, string name) =>
            ThrowIf(IsLess(other, value));
        public static void ThrowIfGreaterThanOrEqual<T>(T value, T other, string name) =>
            ThrowIf(!IsLess(value, other));
    }

    public class InvalidOperationException : SystemException
    {
        public InvalidOperationException() { }
        public InvalidOperationException(string message) { }
        public InvalidOperationException(string message, Exception cause) { }
    }

    public class ObjectDisposedException : InvalidOperationException
    {
        public ObjectDisposedException(string message) { }
        public ObjectDisposedException(string message, Exception cause) { }
        public ObjectDisposedException(string name, string message) { }
        public static void ThrowIf(bool isDisposed, Type type) => ThrowIf(isDisposed, (object)type);

        public static void ThrowIf(bool isDisposed, object instance)
        {
            if (isDisposed)
                throw new ObjectDisposedException(null);
        }
    }

    public class NotSupportedException : SystemException
    {
        public NotSupportedException() { }
        public NotSupportedException(string message) { }
        public NotSupportedException(string message, Exception cause) { }
    }

    public class NotImplementedException : SystemException
    {
        public NotImplementedException() { }
        public NotImplementedException(string message) { }
        public NotImplementedException(string message, Exception cause) { }
    }

    public class FormatException : SystemException
    {
        public FormatException() { }
        public FormatException(string message) { }
        public FormatException(string message, Exception cause) { }
    }
}

namespace System.Collections.Generic
{
    public class KeyNotFoundException : SystemException
    {
        public KeyNotFoundException() { }
        public KeyNotFoundException(string message) { }
        public KeyNotFoundException(string message, Exception cause) { }
    }
}

namespace System.IO
{
    public class IOException : SystemException
    {
        public IOException() { }
        public IOException(string message) { }
        public IOException(string message, Exception cause) { }
    }
}
