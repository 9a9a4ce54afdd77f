// Interpolated strings, and numbers as text. The text is not computed, but the code of the program
// that formatting calls does run.
using System;
using Memprove;
using static Memprove.Runtime;
using static Memprove.Text;

namespace Memprove
{
    // The framework's numbers, characters and enums.
    interface INumeral : ISpanFormattable { }

    static unsafe class Numerals
    {
        public static void Read(ReadOnlySpan<char> text) =>
            Primitive.check_read(text.span.first, text.span.Size);

        // Whether formatting the value runs nothing of the program's.
        static bool IsPlain(object value) =>
            Sequence.IsVague(value) || value == null || value is string || value is INumeral ||
            value is bool;

        // An ICustomFormatter would be asked first.
        public static IFormatProvider Checked(IFormatProvider culture)
        {
            if (!Sequence.IsVague(culture) && culture != null &&
                !(culture is System.Globalization.CultureInfo))
                Primitive.unsupported("a format provider that is no CultureInfo is not supported");
            return culture;
        }

        // The real buffer is what the earlier text has left, and grows until the value fits.
        public static void Format<T>(T value, string format, IFormatProvider culture)
        {
            if (Intrinsic.IsInteger<T>() || Intrinsic.IsFloat<T>())
                return;
            object boxed = value;
            int count;
            if (IsPlain(boxed))
                return;
            var formattable = Intrinsic.IsFrameworkStruct<T>() ? null : boxed as IFormattable;
            var writer = formattable as ISpanFormattable;
            if (formattable == null)
                boxed.ToString();
            else if (writer == null)
                formattable.ToString(format, culture);
            else
                while (!writer.TryFormat(new char[Between(0, 0x3fffffff)], out count, format,
                                         culture)) { }
        }

        // A composite format is not read, so it may use each value any number of times.
        public static string Compose(IFormatProvider culture, ReadOnlySpan<object> values)
        {
            Primitive.note_assumption("a composite format fits its arguments");
            for (int i = 0; i < values.Length; i++)
                while (!IsPlain(values[i]) && Intrinsic.Vague<bool>())
                    Format(values[i], Intrinsic.Vague<bool>() ? null : Unknown(1), culture);
            return Unknown(0);
        }

        public static bool TryParse<T>(ReadOnlySpan<char> text, out T value)
        {
            Read(text);
            bool isNumber = !text.IsEmpty && Intrinsic.Vague<bool>();
            value = isNumber ? Intrinsic.Vague<T>() : default(T);
            return isNumber;
        }

        public static T Parse<T>(ReadOnlySpan<char> text)
        {
            T value;
            return TryParse(text, out value) ? value : throw new FormatException();
        }

        // A format may yield nothing at all.
        public static bool TryFormat(Span<char> to, out int count)
        {
            bool fits = Intrinsic.Vague<bool>();
            count = fits ? Between(0, to.Length) : 0;
            Primitive.fill_approximate(to.first, to.Length, 2, 0);
            return fits;
        }
    }
}

namespace System
{
    public interface IFormattable
    {
        string ToString(string format, IFormatProvider culture);
    }

    public interface ISpanFormattable : IFormattable
    {
        bool TryFormat(Span<char> to, out int count, ReadOnlySpan<char> format,
                       IFormatProvider culture);
    }
}

namespace System.Runtime.CompilerServices
{
    public struct DefaultInterpolatedStringHandler
    {
        int leastLength;
        IFormatProvider culture;

        public DefaultInterpolatedStringHandler(int length, int holes)
            : this() => leastLength = length;
        public DefaultInterpolatedStringHandler(int length, int holes, IFormatProvider culture)
            : this(length, holes) => this.culture = Numerals.Checked(culture);
        public string ToStringAndClear() => ToString();
        public override string ToString() => Unknown(Math.Max(leastLength, 0));
        public void AppendLiteral(string text) { }
        public void AppendFormatted(string text) { }
        public void AppendFormatted(string text, int width, string format) { }
        public void AppendFormatted(ReadOnlySpan<char> text) => Numerals.Read(text);
        public void AppendFormatted(ReadOnlySpan<char> text, int width, string format) =>
            Numerals.Read(text);
        public void AppendFormatted(object value, int width, string format) =>
            Numerals.Format(value, format, culture);
        public void AppendFormatted<T>(T value) => Numerals.Format(value, null, culture);
        public void AppendFormatted<T>(T value, string format) =>
            Numerals.Format(value, format, culture);
        public void AppendFormatted<T>(T value, int width) => Numerals.Format(value, null, culture);
        public void AppendFormatted<T>(T value, int width, string format) =>
            Numerals.Format(value, format, culture);
    }
}

namespace System.Text
{
    // Its contents are not kept.
    public sealed class StringBuilder
    {
        public StringBuilder() { }
        public StringBuilder(string start) { }
        public StringBuilder(int capacity) => CheckRange(capacity, 0, capacity);
        public StringBuilder Append(string value) => this;
        public StringBuilder Append(char value) => this;
        public StringBuilder Append(bool value) => this;
        public StringBuilder Append(int value) => this;
        public StringBuilder Append(long value) => this;
        public StringBuilder Append(double value) => this;
        public StringBuilder Append(object value) => Append(Show(value));
        public StringBuilder Append(ReadOnlySpan<char> value) => Append(value.ToString());
        public StringBuilder Append(ref AppendInterpolatedStringHandler value) => this;
        public StringBuilder AppendLine(ref AppendInterpolatedStringHandler value) => this;
        public StringBuilder AppendLine() => this;
        public StringBuilder AppendLine(string value) => this;
        public StringBuilder Clear() => this;
        public int Length => Intrinsic.Vague<int>() & 0x7fffffff;
        public override string ToString() => Unknown(0);

        public struct AppendInterpolatedStringHandler
        {
            public AppendInterpolatedStringHandler(int length, int holes, StringBuilder to) { }
            public void AppendLiteral(string text) { }
            public void AppendFormatted(string text) { }
            public void AppendFormatted(string text, int width, string format) { }
            public void AppendFormatted(ReadOnlySpan<char> text) => Numerals.Read(text);
            public void AppendFormatted(ReadOnlySpan<char> text, int width, string format) =>
                Numerals.Read(text);
            public void AppendFormatted(object value, int width, string format) =>
                Numerals.Format(value, format, null);
            public void AppendFormatted<T>(T value) => Numerals.Format(value, null, null);
            public void AppendFormatted<T>(T value, string format) =>
                Numerals.Format(value, format, null);
            public void AppendFormatted<T>(T value, int width) =>
                Numerals.Format(value, null, null);
            public void AppendFormatted<T>(T value, int width, string format) =>
                Numerals.Format(value, format, null);
        }
    }
}
