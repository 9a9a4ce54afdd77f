// The roots of the type system, delegates, and the types that the compiler needs to exist.
using Memprove;

namespace System
{
    public class Object
    {
        ~Object() { }
        public virtual bool Equals(object other) => this == other;
        public virtual int GetHashCode() => Intrinsic.Vague<int>();
        public virtual string ToString() => Memprove.Text.Unknown(0);
        public Type GetType() => Intrinsic.TypeOf(this);
        public static bool ReferenceEquals(object a, object b) => a == b;
        public static bool Equals(object a, object b) =>
            a == b || (a != null && b != null && a.Equals(b));

        // The front end implements it.
        protected extern object MemberwiseClone();
    }

    public abstract class ValueType
    {
        public override bool Equals(object other) => Intrinsic.Vague<bool>();
        public override int GetHashCode() => Intrinsic.Vague<int>();
        public override string ToString() => Memprove.Text.Unknown(0);
    }

    public abstract class Enum : ValueType, IComparable, INumeral
    {
        public extern int CompareTo(object other);
        public override string ToString() => Memprove.Text.Unknown(1);
        public bool HasFlag(Enum flag) => (Bits(this) & Bits(flag)) == Bits(flag);

        // A box ends with its value.
        static unsafe long Bits(Enum boxed)
        {
            const int header = 8;
            byte* value = (byte*)Sequence.OfArgument(boxed) + header;
            long size = Primitive.inspect(value, Primitive.Size) - header;
            return size == 1 ? *value : size == 2 ? *(short*)value : size == 4 ? *(int*)value
                                                                               : *(long*)value;
        }

        extern string IFormattable.ToString(string format, IFormatProvider culture);
        public bool TryFormat(Span<char> to, out int count, ReadOnlySpan<char> format,
                              IFormatProvider culture) => Numerals.TryFormat(to, out count);
    }

    public struct Void { }

    public struct Nullable<T> where T : struct
    {
        bool hasValue;
        T value;

        public Nullable(T value)
        {
            hasValue = true;
            this.value = value;
        }

        void BecomeInput() =>
            this = Intrinsic.Input<bool>(
                "HasValue") ? new T?(Intrinsic.Input<T>("Value")) : default(T?);

        public bool HasValue => hasValue;
        public T Value => hasValue ? value : throw new InvalidOperationException();
        public T GetValueOrDefault() => value;
        public T GetValueOrDefault(T otherwise) => hasValue ? value : otherwise;
        public override bool Equals(object other) => hasValue ? value.Equals(other) : other == null;
        public override int GetHashCode() => hasValue ? value.GetHashCode() : 0;
        public override string ToString() => hasValue ? value.ToString() : "";
    }

    public abstract class Type : Reflection.MemberInfo
    {
        public static Type GetTypeFromHandle(RuntimeTypeHandle handle) =>
            Intrinsic.Same<RuntimeTypeHandle, Type>(handle);

        public bool IsValueType =>
            this is IType ? ((IType)this).IsValue : Intrinsic.Vague<bool>();
        public override string ToString() => Memprove.Text.Unknown(1);
        public static bool operator ==(Type a, Type b) => (object)a == b;
        public static bool operator !=(Type a, Type b) => (object)a != b;
    }

    public struct RuntimeTypeHandle
    {
        IntPtr type;
    }

    public struct RuntimeFieldHandle
    {
        IntPtr data;
    }

    public abstract unsafe class Delegate
    {
        static Delegate Of(Closure* closure) => Intrinsic.Same<IntPtr, Delegate>((IntPtr)closure);

        static Closure* After(Closure* previous, Closure* last)
        {
            var copy = (Closure*)Primitive.allocate(sizeof(Closure), 8, Primitive.NotFreeable);
            *copy = *last;
            copy->Previous = last->Previous == null ? previous : After(previous, last->Previous);
            return copy;
        }

        static Closure* Without(Closure* chain, Closure* one)
        {
            if (chain->Function == one->Function && chain->Target == one->Target)
                return chain->Previous;
            if (chain->Previous == null)
                return chain;
            Closure last = *chain;
            last.Previous = null;
            return After(Without(chain->Previous, one), &last);
        }

        public static Delegate Combine(Delegate a, Delegate b)
        {
            Intrinsic.CombineDelegates();
            if ((object)a == null || (object)b == null)
                return (object)a == null ? b : a;
            return Of(After(Closure.Of(a), Closure.Of(b)));
        }

        public static Delegate Remove(Delegate source, Delegate value)
        {
            if ((object)source == null || (object)value == null)
                return source;
            if (Closure.Of(value)->Previous != null)
                Primitive.unsupported(
                    "removing a multicast delegate from another is not supported");
            return Of(Without(Closure.Of(source), Closure.Of(value)));
        }

        public static bool operator ==(Delegate a, Delegate b) =>
            (object)a == b || ((object)a != null && (object)b != null && Intrinsic.Vague<bool>());

        public static bool operator !=(Delegate a, Delegate b) => !(a == b);
        public override bool Equals(object other) => this == other as Delegate;
    }

    public abstract class MulticastDelegate : Delegate
    {
        public static bool operator ==(MulticastDelegate a, MulticastDelegate b) =>
            (Delegate)a == b;
        public static bool operator !=(MulticastDelegate a, MulticastDelegate b) =>
            (Delegate)a != b;
    }

    public delegate void Action();
    public delegate void Action<in T>(T a);
    public delegate void Action<in T1, in T2>(T1 a, T2 b);
    public delegate void Action<in T1, in T2, in T3>(T1 a, T2 b, T3 c);
    public delegate void Action<in T1, in T2, in T3, in T4>(T1 a, T2 b, T3 c, T4 d);
    public delegate R Func<out R>();
    public delegate R Func<in T, out R>(T a);
    public delegate R Func<in T1, in T2, out R>(T1 a, T2 b);
    public delegate R Func<in T1, in T2, in T3, out R>(T1 a, T2 b, T3 c);
    public delegate R Func<in T1, in T2, in T3, in T4, out R>(T1 a, T2 b, T3 c, T4 d);
    public delegate bool Predicate<in T>(T a);
    public delegate int Comparison<in T>(T a, T b);
    public delegate R Converter<in T, out R>(T a);
    public delegate void EventHandler(object sender, EventArgs arguments);
    public delegate void EventHandler<T>(object sender, T arguments);

    public class EventArgs
    {
        public static readonly EventArgs Empty = new EventArgs();
    }

    public interface IDisposable
    {
        void Dispose();
    }

    public interface IFormatProvider
    {
        object GetFormat(Type kind);
    }

    public interface IComparable
    {
        int CompareTo(object other);
    }

    public interface IComparable<in T>
    {
        int CompareTo(T other);
    }

    public interface IEquatable<T>
    {
        bool Equals(T other);
    }

    public struct ValueTuple<T1, T2>
        : IEquatable<ValueTuple<T1, T2>>, IComparable, IComparable<ValueTuple<T1, T2>>
    {
        public T1 Item1;
        public T2 Item2;

        public ValueTuple(T1 first, T2 second)
        {
            Item1 = first;
            Item2 = second;
        }

        public bool Equals(ValueTuple<T1, T2> other) =>
            Memprove.Runtime.Equal(Item1, other.Item1) && Memprove.Runtime.Equal(Item2,
                other.Item2);

        public extern int CompareTo(object other);
        public extern int CompareTo(ValueTuple<T1, T2> other);
    }

    public abstract class Attribute { }
    public sealed class ParamArrayAttribute : Attribute { }
}

namespace System.Reflection
{
    public abstract class MemberInfo { }

    public sealed class DefaultMemberAttribute : Attribute
    {
        public DefaultMemberAttribute(string name) { }
    }
}

namespace System.Runtime.InteropServices
{
    public sealed class OutAttribute : Attribute { }
}
