"A negative status: `status` is its name, such as `:ZS_ERR_PARSE`."
struct ZerosetError <: Exception
    status::Symbol
    message::String
end

Base.showerror(io::IO, error::ZerosetError) = print(io, error.status, ": ", error.message)

"A degree or a count that the samples of a callback only suggest, because nothing is stated of it."
struct UnprovenError <: Exception
    estimate::Int
end

Base.showerror(io::IO, error::UnprovenError) = print(io, "the answer seems to be ", error.estimate, ", but is not proven")

status_name(status::Integer)::Symbol = Symbol(unsafe_string(Raw.zs_status_name(status)))

"Refuses a shape that only Julia can see."
require(holds::Bool, message::String)::Nothing = holds ? nothing : throw(ZerosetError(:ZS_ERR_ARGUMENT, message))

"The closures of a map. What they throw waits in their task's storage, under this type, until the call returns."
mutable struct Callbacks
    variables::Int
    components::Int
    evaluate::Any
    enclose::Any
end

"An object that owns its `handle`. `ccall` keeps it alive while the library has the handle."
abstract type Owner end

Base.cconvert(::Type{Ptr{Cvoid}}, owner::Owner) = owner
Base.unsafe_convert(::Type{Ptr{Cvoid}}, owner::Owner) = owner.handle

"A copy of one of a result's arrays."
function copied(owner::Owner, accessor::Function, dimensions::Int...)::Array
    GC.@preserve owner begin
        source = accessor(owner)
        target = Array{eltype(source)}(undef, dimensions)
        GC.@preserve target unsafe_copyto!(pointer(target), source, length(target))
        target
    end
end

"""
    Context(; options...)

Options and scratch memory, for one task at a time; see [`configure!`](@ref). Every call takes one as `ctx`. Without it, a
call uses its task's own, which has the default options.
"""
mutable struct Context <: Owner
    handle::Ptr{Cvoid}
    progress::Union{Function,Nothing}
    "What the progress function threw, until the call returns."
    thrown::Union{Some,Nothing}

    function Context(; options...)
        ctx = finalizer(Raw.zs_context_free, new(Raw.zs_context_new(), nothing, nothing))
        configure!(ctx; options...)
    end
end

# A task may move to another thread between a call and the reading of its message, so a NULL context will not do.
task_context()::Context = get!(Context, task_local_storage(), Context)

function check(ctx::Context, status::Int32)::Int32
    if ctx.thrown !== nothing
        thrown, ctx.thrown = something(ctx.thrown), nothing
        throw(thrown)
    end
    if status == Raw.ZS_ERR_CALLBACK && haskey(task_local_storage(), Callbacks)
        throw(pop!(task_local_storage(), Callbacks))
    end
    status < 0 && throw(ZerosetError(status_name(status), message(ctx)))
    status
end

message(ctx::Context)::String = GC.@preserve ctx unsafe_string(Raw.zs_context_error(ctx))

# No exception may pass through the library's frames.
function report(fraction::Float64, user::Ptr{Cvoid})::Int32
    ctx = unsafe_pointer_to_objref(user)::Context
    try
        Base.invokelatest(ctx.progress, fraction) === false ? 1 : 0
    catch thrown
        ctx.thrown = Some(thrown)
        1
    end
end

const PATHS = (portable = Raw.ZS_PATH_PORTABLE, avx2 = Raw.ZS_PATH_AVX2, avx512 = Raw.ZS_PATH_AVX512)

"""
    configure!(ctx; time_limit, memory_limit, threads, effort, mesh_tolerance, vector_path, progress)

Sets the options that are given: seconds, bytes, threads (0 for every core), a factor, a distance, and `:portable`,
`:avx2` or `:avx512`. `progress` is `nothing`, or a function of the fraction done that cancels the call by returning `false`; what it
throws is thrown again from the call.
"""
function configure!(ctx::Context; time_limit = missing, memory_limit = missing, threads = missing, effort = missing,
                    mesh_tolerance = missing, vector_path = missing, progress = missing)::Context
    set(setter::Function, value) = ismissing(value) || check(ctx, setter(ctx, value))
    set(Raw.zs_context_set_time_limit, time_limit)
    set(Raw.zs_context_set_memory_limit, memory_limit)
    set(Raw.zs_context_set_threads, threads)
    set(Raw.zs_context_set_effort, effort)
    set(Raw.zs_context_set_mesh_tolerance, mesh_tolerance)
    set(Raw.zs_context_set_vector_path, ismissing(vector_path) ? missing : get(PATHS, vector_path, -1))
    if !ismissing(progress)
        callback = progress === nothing ? C_NULL : @cfunction(report, Int32, (Float64, Ptr{Cvoid}))
        check(ctx, Raw.zs_context_set_progress(ctx, callback, pointer_from_objref(ctx)))
        ctx.progress = progress
    end
    ctx
end

"The vector instructions in use."
function vector_path(ctx::Context = task_context())::Symbol
    path = Ref{Int32}()
    check(ctx, Raw.zs_context_vector_path(ctx, path))
    findfirst(==(path[]), PATHS)
end

"Ends the call under way, and every later one until [`resume!`](@ref). Any thread may call it."
cancel!(ctx::Context)::Context = (Raw.zs_context_cancel(ctx); ctx)

"Lets calls run again."
resume!(ctx::Context)::Context = (Raw.zs_context_resume(ctx); ctx)

"Runs `call(buffer, capacity, needed)`, with a larger buffer if the first is too small."
function text(call::Function, ctx::Context, guess::Int = 1024)::String
    buffer, needed = Vector{UInt8}(undef, guess), Ref{Csize_t}(0)
    status = call(buffer, guess, needed)
    if needed[] > guess
        status = call(resize!(buffer, needed[]), needed[], needed)
    end
    check(ctx, status)
    String(resize!(buffer, needed[] - 1))
end

"Runs a call that writes a result as a file's text."
function document(writer::Function, result::Owner, title::AbstractString, ctx::Context)::String
    require(!occursin('\0', title), "the title holds a NUL character")
    text((buffer...) -> writer(ctx, result, String(title), buffer...), ctx, 2^16)
end

"Two fractions with a space between them."
function fractions(text::String)::NTuple{2,Rational{BigInt}}
    fraction(word::AbstractString) = reduce(//, parse.(BigInt, split(word, '/'))) // 1
    Tuple(fraction.(split(text)))
end

"Doubles, with no rounding: an answer is proven of the numbers that the library gets."
doubles(values::Array{Float64})::Array{Float64} = values
doubles(values::AbstractArray{<:Real})::Array{Float64} = Float64[double(x) for x in values]

function double(x::Real)::Float64
    rounded = Float64(x)
    rounded == x || isnan(rounded) || require(false, "$x is not exactly a Float64; round it yourself")
    rounded
end
