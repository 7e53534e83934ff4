function names = fields(settings)
% fields - stands in for MATLAB's other name of fieldnames

names = fieldnames(settings);
end
