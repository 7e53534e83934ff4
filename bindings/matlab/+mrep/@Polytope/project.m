function R = project(P, dims)
% project - the given coordinates of each point, in the given order
%
% dims are indices from 1, which may repeat, or a logical mask.
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    R = project(P, [2 1 1])

if islogical(dims)
    dims = find(dims);
end
R = mrep.Polytope('project', P.id, mrep.internal.asDouble(dims));
end
