# Julia's exp under test:  hamexp suite --persistent --command 'julia julia_expm.jl'
# Given two file names, it runs one case; given none, it serves `--persistent`.
using LinearAlgebra

function print_rows(rows::Vector{String}, taus::Vector{String})::Nothing
    f = permutedims(reduce(hcat, [parse.(Float64, split(row)) for row in rows]))
    for tau in parse.(Float64, taus)
        m = try
            exp(f * tau)
        catch error
            println(stderr, error)
            fill(NaN, size(f))
        end
        println(join([tau; vec(permutedims(m))], " "))
    end
    flush(stdout)
    return nothing
end

if length(ARGS) == 2
    print_rows(readlines(ARGS[1]), readlines(ARGS[2]))
else
    for line in eachline(stdin)
        order, count = parse.(Int, split(line))
        print_rows([readline() for _ in 1:order], [readline() for _ in 1:count])
    end
end
