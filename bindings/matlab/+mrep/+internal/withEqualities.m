function [A, b] = withEqualities(A, b, Ae, be)
% withEqualities - adds each equality as two inequalities

[A, b, Ae, be] = deal(mrep.internal.asDouble(A), mrep.internal.asDouble(b), ...
    mrep.internal.asDouble(Ae), mrep.internal.asDouble(be));
if size(Ae, 1) ~= numel(be) || ~(isempty(A) || isempty(Ae) || size(A, 2) == size(Ae, 2))
    error('mrep:dimension', 'Ae needs the columns of A, and a row for each entry of be');
end
A = [A; Ae; -Ae];
b = [b(:); be(:); -be(:)];
end
