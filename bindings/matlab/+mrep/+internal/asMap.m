function M = asMap(M)
% asMap - a matrix as doubles, which stays sparse if it is

if issparse(M)
    M = double(M);
else
    M = mrep.internal.asDouble(M);
end
end
